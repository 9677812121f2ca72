import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Command, CommandKind, OutcomeOf } from '../../exchange/commands.ts';
import type { Exchange } from '../../exchange/exchange.ts';
import type { Rows } from '../../exchange/state/tables.ts';
import { SILENCE_MILLISECONDS } from '../../store/connections/connect.ts';
import { openDatabase, type Database } from '../../store/connections/database.ts';
import { isTimeout } from '../../store/connections/outages.ts';
import { loadExchange } from '../../store/loading/load.ts';
import { Deposed, LeaderConnection } from '../../store/turn/leader-connection.ts';
import { historyChanged, outcomeUnknown, unavailable } from '../errors.ts';
import type { Feed } from '../feed.ts';
import type { CheckedReading, Historian } from '../history.ts';
import { timeOf } from '../views.ts';
import { CommandQueue } from './queue.ts';
import { Readers } from './readers.ts';
import { Turn } from './turn.ts';

const SEQUENCER_LIMITS = {
  queuedInstructions: 20_000,
  instructionsPerTurn: 5000,
  /** How long a command waits for the database to come back. */
  patienceMilliseconds: 10_000,
  silenceMilliseconds: SILENCE_MILLISECONDS,
  /** How long a leader may say nothing to Postgres before another node deposes it. */
  frozenMilliseconds: 3000,
};

export interface SequencerOptions {
  readonly databaseUrl: string;
  readonly feed: Feed;
  readonly historian: Historian;
  readonly logger: Logger;
  readonly limits?: Partial<typeof SEQUENCER_LIMITS>;
}

interface SequencerEvents {
  leading: [];
  standby: [];
  /** Committed rows, before any stream or reply shows them. After a load: all members, users and credentials. */
  rows: [rows: Rows];
  turn: [commands: number, seconds: number];
  failure: [];
}

const RETRY_MILLISECONDS = 200;
/** The most that Postgres and a timer take. */
const LONGEST_LOAD_MILLISECONDS = 2 ** 31 - 1;
/** Tracking down a faulty command takes several failures in a row, which should be quick. */
const IMMEDIATE_RETRIES = 20;
/** An idle loop looks at the clock this often, in case the machine's time has jumped. */
const LONGEST_REST_MILLISECONDS = 1000;

/** How long the replies of a committed turn may wait for the next to be sent off. */
const LONGEST_HOLD_MILLISECONDS = 5;

const NOTHING = (): void => undefined;

/** The one loop through which every command passes. Nothing leaves it before it is committed. */
export class Sequencer extends EventEmitter<SequencerEvents> {
  readonly id = randomUUID();
  readonly limits: typeof SEQUENCER_LIMITS;
  readonly #queue: CommandQueue;
  /** Its own, so that no query can keep the loop waiting for a connection. */
  readonly #db: Database;
  readonly #readers = new Readers();

  #loop: Promise<void> | undefined;
  #status: 'RECOVERING' | 'LEADING' | 'STANDBY' = 'RECOVERING';
  #isStopping = false;
  #connection: LeaderConnection | undefined;
  /** A connection has reported an error. An empty turn will tell whether it was the one in use. */
  #mustProbe = false;
  /** The turn under way, or one that failed and whose fate is not known yet. */
  #turn: Turn | undefined;
  /** How many loads in a row have run out of time. */
  #slowLoads = 0;
  #wake = NOTHING;
  #sendReplies = NOTHING;

  constructor(private readonly options: SequencerOptions) {
    super();
    this.limits = { ...SEQUENCER_LIMITS, ...options.limits };
    this.#queue = new CommandQueue(this.limits.queuedInstructions, this.limits.instructionsPerTurn);
    this.#db = openDatabase(options.databaseUrl, 1, this.limits.silenceMilliseconds);
    options.historian.on('lost', () => this.#forget());
  }

  start(): void {
    this.#loop ??= this.#run();
  }

  get isLeading(): boolean {
    return this.#status === 'LEADING' && !this.#isStopping;
  }

  /** Whether another node had the lead when this one last tried for it. */
  get isStandby(): boolean {
    return this.#status === 'STANDBY';
  }

  get queuedInstructions(): number {
    return this.#queue.weight;
  }

  /** Commands take effect in the order of these calls. */
  submit<K extends CommandKind>(command: Command<K>, { isOverdue = false } = {}): Promise<OutcomeOf<K>> {
    if (this.#isStopping) return Promise.reject(unavailable('This node is stopping.'));
    const outcome = this.#queue.push(command, isOverdue);
    this.#wake();
    return outcome as Promise<OutcomeOf<K>>;
  }

  /** Reads memory between two turns, when it holds nothing uncommitted. */
  read<T>(view: (exchange: Exchange) => T): Promise<T> {
    if (this.#isDone() && !this.#readers.isExposed) return Promise.reject(unavailable('This node is stopping.'));
    return this.#readers.read(view);
  }

  keepAlive(): void {
    this.#connection?.keepAlive();
  }

  /** Takes no more commands, and finishes those it has. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    this.#wake();
    await this.#loop;
  }

  async #run(): Promise<void> {
    for (let failures = 0; !this.#isDone();) {
      try {
        const connection = (this.#connection ??= await this.#acquire());
        if (connection) {
          const exchange = await this.#recover(connection);
          while (await this.#awaitWork(exchange)) {
            await this.#takeTurn(connection, exchange);
            failures = 0;
          }
          continue;
        }
        this.#standBy();
      } catch (error) {
        await this.#fail(error);
        if (failures++ < IMMEDIATE_RETRIES && this.#connection) continue;
      }
      this.#giveUpOnWaiting();
      await sleep(RETRY_MILLISECONDS);
    }
    this.#giveUpOnWaiting();
    await Promise.all([this.#connection?.close(), this.#db.$disconnect()]);
  }

  #isDone(): boolean {
    return this.#isStopping && this.#queue.isEmpty && this.#turn === undefined;
  }

  #acquire(): Promise<LeaderConnection | undefined> {
    const onLost = (): void => {
      this.#mustProbe = true;
      this.#wake();
    };
    return LeaderConnection.acquire(
      this.options.databaseUrl,
      `kontor ${this.id}`,
      onLost,
      this.limits.silenceMilliseconds,
    );
  }

  #standBy(): void {
    if (this.#status === 'STANDBY') return;
    this.#status = 'STANDBY';
    this.options.logger.info('Another node leads; following it.');
    this.emit('standby');
  }

  /** Decides whether a failed turn committed, by what the database holds. */
  async #resolveFailedTurn(connection: LeaderConnection): Promise<void> {
    const turn = this.#turn;
    if (turn === undefined) return;
    const hasCommitted = turn.tip !== undefined && (await connection.hasCommitted(turn.tip));
    this.#assertInUse(connection);
    if (hasCommitted) this.#finish(turn);
    else this.#queue.putBack(turn.remainder());
    this.#turn = undefined;
  }

  async #recover(connection: LeaderConnection): Promise<Exchange> {
    const { historian } = this.options;
    await this.#checkHistory(connection);
    await this.#resolveFailedTurn(connection);
    const exchange = await this.#load();
    // A connection that still answers proves that what was loaded on another is from the same database.
    let finding = await this.#checkHistory(connection);
    while (!finding.isCurrent()) finding = await this.#checkHistory(connection);
    historian.adopt(finding);
    this.emit('rows', exchange.accounts());
    this.options.feed.resumeAt(exchange.venue.position);
    this.#readers.expose(exchange);
    this.#status = 'LEADING';
    this.options.logger.info({ epoch: connection.epoch, position: exchange.venue.position }, 'Leading.');
    this.emit('leading');
    return exchange;
  }

  /** A large venue on a slow server looks like a broken connection. So the patience doubles until a load gets through. */
  async #load(): Promise<Exchange> {
    const patience = Math.min(this.limits.silenceMilliseconds * 2 ** this.#slowLoads, LONGEST_LOAD_MILLISECONDS);
    const db = this.#slowLoads === 0 ? this.#db : openDatabase(this.options.databaseUrl, 1, patience);
    try {
      const exchange = await loadExchange(db);
      this.#slowLoads = 0;
      return exchange;
    } catch (error) {
      if (isTimeout(error)) this.#slowLoads++;
      throw error;
    } finally {
      if (db !== this.#db) await db.$disconnect();
    }
  }

  async #checkHistory(connection: LeaderConnection): Promise<CheckedReading> {
    const finding = await this.options.historian.check(connection.client);
    this.#assertInUse(connection);
    return finding;
  }

  /** Whatever is waiting was let in on a history that is gone, so none of it may be carried out. */
  #forget(): void {
    const failure = historyChanged();
    this.#sendReplies();
    for (const { reject } of [...(this.#turn?.batch ?? []), ...this.#queue.takeQueuedBefore(Infinity)]) reject(failure);
    this.#readers.hide();
    this.#readers.rejectQueuedBefore(Infinity, failure);
    if (!this.isStandby) this.#status = 'RECOVERING';
    void this.#connection?.close();
    this.#connection = this.#turn = undefined;
    this.#mustProbe = true;
    this.#wake();
  }

  /** The loop may have been waiting when the node forgot its history, and with it this connection. */
  #assertInUse(connection: LeaderConnection): void {
    if (connection !== this.#connection) throw historyChanged();
  }

  /** Returns false when it is time to stop. */
  async #awaitWork(exchange: Exchange): Promise<boolean> {
    while (this.#queue.isEmpty && timeOf(exchange) < exchange.nextDue && !this.#mustProbe) {
      if (this.#isStopping) return false;
      const rest = Math.min(exchange.nextDue - timeOf(exchange), LONGEST_REST_MILLISECONDS);
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, rest);
        this.#wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
      // Commands that have arrived together, and are still being parsed, share the turn.
      await setImmediate();
    }
    return true;
  }

  async #takeTurn(connection: LeaderConnection, exchange: Exchange): Promise<void> {
    this.#assertInUse(connection);
    const started = performance.now();
    this.#mustProbe = false;
    const turn = (this.#turn = new Turn(this.#queue.takeBatch(), connection, exchange));
    await turn.begin(this.#db);
    this.#assertInUse(connection);
    this.#readers.hide();
    const committed = turn.commit(timeOf(exchange));
    this.#sendReplies();
    await committed;
    this.#assertInUse(connection);
    this.#turn = undefined;
    this.#finish(turn);
    this.#readers.expose(exchange);
    this.emit('turn', turn.batch.length, (performance.now() - started) / 1000);
  }

  #finish(turn: Turn): void {
    this.#sendReplies();
    if (turn.tip) this.options.historian.current.tip = turn.tip;
    this.emit('rows', turn.changes?.rows ?? {});
    this.options.feed.publish(turn.changes?.entries ?? []);
    if (this.#queue.isEmpty) {
      turn.reply();
      return;
    }
    // Answering takes this process as long as writing takes Postgres, so the next turn is sent off first.
    const timer = setTimeout(() => this.#sendReplies(), LONGEST_HOLD_MILLISECONDS);
    this.#sendReplies = () => {
      clearTimeout(timer);
      this.#sendReplies = NOTHING;
      turn.reply();
    };
  }

  /** Drops memory. The lead is kept if the connection is sound. */
  async #fail(error: unknown): Promise<void> {
    // A follower that merely fails to try for the lead goes on following.
    if (!this.isStandby) this.#status = 'RECOVERING';
    this.#readers.hide();
    this.options.logger.error({ err: error }, 'A turn failed; loading again from the database.');
    this.emit('failure');
    const connection = this.#connection;
    if (connection && !(error instanceof Deposed)) {
      try {
        await connection.rollback();
        if (this.#turn?.connection === connection) this.#turn.blame(error);
        await this.#resolveFailedTurn(connection);
        return;
      } catch {
        // The connection is broken, and the turn stays in doubt until there is a new one.
      }
    }
    this.#connection = undefined;
    void connection?.close();
  }

  /** Fails the commands and reads that have waited too long, or all of them if this node will not take them. */
  #giveUpOnWaiting(): void {
    const { isStandby } = this;
    const isHopeless = isStandby || this.#isDone();
    const limit = isHopeless ? Infinity : performance.now() - this.limits.patienceMilliseconds;
    const failure = unavailable(isStandby ? 'Another node leads.' : 'The database is not taking commands.');
    const turn = this.#turn;
    if (turn?.batch.every(({ queuedAt }) => queuedAt < limit)) {
      for (const { reject } of turn.batch) reject(turn.changes ? outcomeUnknown() : failure);
      this.#turn = undefined;
    }
    for (const { reject } of this.#queue.takeQueuedBefore(limit)) reject(failure);
    this.#readers.rejectQueuedBefore(limit, failure);
  }
}
