import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Clock } from '../../exchange/administration/clock.ts';
import type { Command, CommandKind, OutcomeOf } from '../../exchange/commands.ts';
import type { Rows } from '../../exchange/state/tables.ts';
import { openDatabase, type Database } from '../../store/connections/database.ts';
import type { Reading } from '../../store/journal/history.ts';
import { ALL_NODES, Bus, type Survey } from '../../store/nodes/bus.ts';
import type { Seal } from '../../store/nodes/seal.ts';
import { historyChanged, SequencerFailure, unavailable } from '../errors.ts';
import type { History } from '../history.ts';
import { Sequencer, type SequencerOptions } from '../loop/sequencer.ts';
import { readView, type ViewArguments, type ViewName, type ViewResult } from '../views.ts';
import { Follower } from './follower.ts';
import { Forwarder } from './forwarder.ts';
import type { LeaderTask, Message, TaskRequest, TaskResult } from './messages.ts';
import { Roster } from './roster.ts';
import { Watchdog } from './watchdog.ts';

interface ClusterEvents {
  /** This node can answer: it leads, or has caught up with the node that does. */
  informed: [];
  /** Committed rows, before any stream or reply shows them. */
  rows: [rows: Rows];
  /** The database lacks commits that this node has seen. Whoever was let in before must be let in again. */
  historyChanged: [];
  /** The node has looked for the others, with or without success. */
  surveyed: [];
}

const SURVEY_MILLISECONDS = 250;
/** Calls reach a leader that has stopped until the others notice. It stays this long to refuse them. */
const HANDOVER_MILLISECONDS = 3 * SURVEY_MILLISECONDS;

/** One node's way to the exchange: through its own sequencer if that leads, and otherwise through the leader's. */
export class Cluster extends EventEmitter<ClusterEvents> {
  readonly local: Sequencer;
  readonly #db: Database;
  readonly #follower: Follower;
  readonly #forwarder: Forwarder;
  readonly #watchdog: Watchdog;
  readonly #roster = new Roster();
  readonly #stopping = new AbortController();
  #bus: Bus<Message> | undefined;
  #survey: Survey | undefined;
  #loop: Promise<void> | undefined;
  /** When the last survey was asked for. */
  #surveyedAt = 0;
  #isInformed = false;
  #isClosing = false;
  #isKeepingUp = false;

  constructor(
    private readonly options: SequencerOptions,
    private readonly seal: Seal,
  ) {
    super();
    // Each request that arrives at a node which has just woken waits for the next survey.
    this.setMaxListeners(0);
    const { feed, historian } = options;
    const local = (this.local = new Sequencer(options));
    this.#db = openDatabase(options.databaseUrl, 1, local.limits.silenceMilliseconds);
    this.#follower = new Follower(
      this.#db,
      feed,
      historian,
      () => local.isStandby,
      (rows) => this.emit('rows', rows),
    );
    this.#forwarder = new Forwarder(
      (to, id, call) => this.#send(to, { kind: 'call', id, from: local.id, call, basis: this.history.tip }),
      local.limits.queuedInstructions,
      HANDOVER_MILLISECONDS,
    );
    this.#watchdog = new Watchdog(local.limits.frozenMilliseconds);
    historian.on('lost', () => {
      this.#forwarder.rejectAll(historyChanged());
      feed.forget();
      this.emit('historyChanged');
    });
    local.on('rows', (rows) => this.emit('rows', rows));
    local.on('leading', () => {
      this.#forwarder.follow(local.id);
      this.#inform();
    });
    local.on('standby', () => this.#forwarder.follow(undefined));
    local.on('turn', () => {
      this.#watchdog.noteProgress();
      if (this.nodes.length > 1) this.#send(ALL_NODES, { kind: 'committed' });
    });
  }

  /** The nodes that are alive, as last seen. */
  get nodes(): readonly string[] {
    return this.#roster.nodes;
  }

  get history(): History {
    return this.options.historian.current;
  }

  get isLeading(): boolean {
    return this.local.isLeading;
  }

  get isInformed(): boolean {
    return this.#isInformed;
  }

  /** Whether commands are being taken, here or by a leader that this node can reach. */
  get isReady(): boolean {
    if (this.history.isLost) return false;
    return (
      this.isLeading || (this.#isInformed && this.local.isStandby && this.#survey?.leader != null && !this.#isClosing)
    );
  }

  /** A new leader needs to know who else is there, so the first survey comes first. */
  async start(): Promise<void> {
    await this.#findOthers();
    this.local.start();
    this.#loop = this.#run();
  }

  /** The commands of one node take effect in the order of these calls. */
  submit<K extends CommandKind>(command: Command<K>): Promise<OutcomeOf<K>> {
    if (this.history.isLost) return Promise.reject(historyChanged());
    if (!this.local.isStandby && !this.#forwarder.isHolding) return this.local.submit(command);
    return this.#forward({ command }) as Promise<OutcomeOf<K>>;
  }

  /** Reads the leader's memory between two turns. */
  view<N extends ViewName>(name: N, ...args: ViewArguments<N>): Promise<ViewResult<N>> {
    const view = { name, args };
    return (this.local.isStandby ? this.#forward({ view }) : this.#carryOut({ view })) as Promise<ViewResult<N>>;
  }

  clock(): Promise<Clock> {
    return this.view('clock');
  }

  /** So that a client finds on this node what it has written on another. The leader has nothing to wait for. */
  catchUp(): Promise<void> | undefined {
    if (this.#mayBeDeposed()) return once(this, 'surveyed').then(() => this.catchUp());
    // If the database is out of reach, the request that follows says so.
    return this.local.isLeading ? undefined : this.#follower.catchUp().catch(() => undefined);
  }

  /**
   * Before a read: asks the database whether it still has this node's history, and fails if it does not answer.
   * A follower has just asked, in catching up. A command needs none of this, since its turn is fenced.
   */
  confirmHistory(): Promise<void> | undefined {
    return this.local.isStandby && !this.#follower.isInDoubt ? undefined : this.#follower.catchUp();
  }

  /** As the database has it, which may be further than this node has got. */
  readHistory(): Promise<Reading> {
    return this.options.historian.check(this.#db);
  }

  /** Takes no more commands, and finishes those it has. */
  async stop(): Promise<void> {
    this.#isClosing = true;
    while (!this.#forwarder.isIdle) await sleep(10);
    const hasFollowers = this.isLeading && this.nodes.length > 1;
    await this.local.stop();
    if (hasFollowers) await sleep(HANDOVER_MILLISECONDS);
    this.#stopping.abort();
    await this.#loop;
    await Promise.all([this.#bus?.close(), this.#db.$disconnect()]);
  }

  /** A leader that has stood still may have been replaced without knowing it, and its memory be out of date. */
  #mayBeDeposed(): boolean {
    if (this.local.isStandby || this.#survey === undefined || this.#isClosing) return false;
    const { leader } = this.#survey;
    const isStale = performance.now() - this.#surveyedAt > this.local.limits.frozenMilliseconds;
    return isStale || (this.#isInformed && leader !== null && leader.node !== this.local.id);
  }

  async #forward(call: LeaderTask): Promise<unknown> {
    if (this.#isClosing) throw unavailable('This node is stopping.');
    const { history } = this;
    const result = await this.#forwarder.forward(call);
    // The reply may name a user or a cursor that is new.
    await this.catchUp();
    history.assertNotLost();
    return result;
  }

  #carryOut(call: LeaderTask): Promise<unknown> {
    return 'command' in call
      ? this.local.submit(call.command)
      : this.local.read((exchange) => readView(exchange, call.view));
  }

  /** A caller that knows another history has let its user in on that. It waits, until one of the two has noticed. */
  #serve({ call, basis }: TaskRequest): Promise<unknown> {
    const { history } = this;
    if (!history.isLost && history.agreesWith(basis)) return this.#carryOut(call);
    return Promise.reject(unavailable('The leader knows another history.'));
  }

  #send(to: string, message: Message): void {
    if (to === this.local.id) this.#receive(message);
    else this.#bus?.send(to, message);
  }

  #receive(message: Message): void {
    if (message.kind === 'committed') {
      this.#watchdog.noteProgress();
      void this.catchUp();
    } else if (message.kind === 'call') {
      const { id, from } = message;
      const answer = (verdict: TaskResult): void => this.#send(from, { ...verdict, id, from: this.local.id });
      this.#serve(message).then(
        (result) => answer({ kind: 'result', result }),
        (error: unknown) => answer(this.#failure(error)),
      );
    } else {
      this.#forwarder.receive(message);
    }
  }

  #failure(error: unknown): TaskResult {
    if (!(error instanceof SequencerFailure)) this.options.logger.error({ err: error }, "Another node's call failed.");
    const { code, message } = error instanceof SequencerFailure ? error : unavailable('The leader could not answer.');
    return { kind: 'failure', code, message };
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      this.local.keepAlive();
      await this.#findOthers();
      if (this.isLeading) this.#forwarder.follow(this.local.id);
      // A follower waits a little longer than the leader does, so as to hear the leader's own verdict.
      this.#forwarder.giveUpOnOlderThan(performance.now() - 1.5 * this.local.limits.patienceMilliseconds);
      await sleep(SURVEY_MILLISECONDS, undefined, { signal }).catch(() => undefined);
    }
  }

  async #findOthers(): Promise<void> {
    const { databaseUrl, logger } = this.options;
    try {
      const bus = (this.#bus ??= await Bus.connect<Message>(databaseUrl, this.local.id, this.seal, (message) =>
        this.#receive(message),
      ));
      const askedAt = performance.now();
      this.#survey = await bus.survey();
      this.#surveyedAt = askedAt;
      this.#roster.see(this.#survey.nodes);
      if (this.local.isStandby) await this.#follow(bus, this.#survey);
      this.#keepUp(this.#survey);
    } catch (error) {
      if (this.#survey) logger.warn({ err: error }, 'Lost sight of the other nodes.');
      void this.#bus?.close();
      this.#bus = this.#survey = undefined;
      this.#roster.loseSight();
      if (this.local.isStandby) this.#forwarder.follow(undefined);
    }
    this.emit('surveyed');
  }

  async #follow(bus: Bus<Message>, { leader }: Survey): Promise<void> {
    // If it is this node that holds the lock, it is still loading.
    const other = leader?.node === this.local.id ? null : leader;
    this.#forwarder.follow(other?.node);
    if (other && this.#watchdog.mustDepose(other)) {
      this.options.logger.warn({ silentMilliseconds: other.silentMilliseconds }, 'The leader is silent; deposing it.');
      await bus.depose(other.pid);
    }
  }

  /** By hash and not by position, since another history may be just as long. */
  #keepUp({ hash, term }: Survey): void {
    const { tip, terms, isLost } = this.history;
    const isInStep = this.#isInformed && !isLost && hash === tip.hash && term === terms.at(-1)?.id;
    if (isInStep || this.#isKeepingUp) return;
    this.#isKeepingUp = true;
    void this.#follower
      .catchUp()
      .then(() => this.#follower.hasCaughtUp && this.#inform())
      // The survey reports a database that is out of reach.
      .catch(() => undefined)
      .finally(() => (this.#isKeepingUp = false));
  }

  #inform(): void {
    if (this.#isInformed) return;
    this.#isInformed = true;
    this.emit('informed');
  }
}
