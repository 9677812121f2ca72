import type { Changes, Exchange } from '../../exchange/exchange.ts';
import { reject, Rejection } from '../../exchange/values/rejection.ts';
import type { Instant } from '../../exchange/values/time.ts';
import type { Database } from '../../store/connections/database.ts';
import { isOutage } from '../../store/connections/outages.ts';
import type { Tip } from '../../store/journal/history.ts';
import { recallFor } from '../../store/loading/load.ts';
import type { LeaderConnection } from '../../store/turn/leader-connection.ts';
import { unavailable } from '../errors.ts';
import type { Pending } from './queue.ts';
import { checkRequestId, requestKeys, Requests } from './requests.ts';

const FAULT = reject('INTERNAL_ERROR', null, 'This command met a fault in the exchange. None of it was applied.');

/** One batch in one transaction. It keeps what it got to, so that a failure can be sorted out afterwards. */
export class Turn {
  /** Set once the turn is on its way to Postgres. */
  changes: Changes | undefined;
  /** Where the journal ends if it commits. Not set for a turn that adds nothing. */
  tip: Tip | undefined;
  readonly #outcomes = new Map<Pending, object>();
  #requests = new Requests([]);
  #applying: Pending | undefined;
  #isFetching = false;

  constructor(
    readonly batch: readonly Pending[],
    readonly connection: LeaderConnection,
    private readonly exchange: Exchange,
  ) {}

  /** Fences the leader and fetches what the batch names. Memory stays as committed. */
  async begin(db: Database): Promise<void> {
    const commands = this.batch.map(({ command }) => command);
    const requests = requestKeys(commands);
    this.#isFetching = true;
    const [stored] = await Promise.all([this.connection.begin(requests), recallFor(db, this.exchange, commands)]);
    this.#isFetching = false;
    this.#requests = new Requests(stored);
  }

  /** Applies the batch and writes it. Until this returns, memory is ahead of the database. */
  async commit(now: Instant): Promise<void> {
    for (const pending of this.batch) {
      if (!pending.isOverdue) this.exchange.advanceTo(now);
      this.#applying = pending;
      this.#outcomes.set(pending, this.#decide(pending, this.exchange.venue.now));
      this.#applying = undefined;
    }
    this.exchange.advanceTo(now);
    this.changes = this.exchange.takeChanges();
    await this.connection.commit(this.changes, this.#requests.receipts, (tip) => (this.tip = tip));
  }

  reply(): void {
    for (const [pending, outcome] of this.#outcomes) pending.resolve(outcome);
  }

  /**
   * After a failure that left the connection sound: marks the command that threw. When the batch failed as
   * a whole, nothing says over which command, so it is halved until one is left.
   */
  blame(error: unknown): void {
    if (this.#isFetching || isOutage(error)) return;
    const { batch } = this;
    const culprit = this.#applying ?? (batch.length === 1 ? batch[0] : undefined);
    if (culprit === undefined) {
      for (const pending of batch) pending.maxBatchSize = Math.ceil(batch.length / 2);
      return;
    }
    culprit.faults++;
    // The next turn ends with the culprit, so it commits even if more of its kind lie behind.
    const upToCulprit = batch.slice(0, batch.indexOf(culprit) + 1);
    for (const pending of upToCulprit) pending.maxBatchSize = upToCulprit.length;
  }

  /** For a turn that did not commit: what to try again. A command whose very refusal failed would block the rest. */
  remainder(): Pending[] {
    for (const pending of this.batch) {
      if (pending.faults > 1) pending.reject(unavailable('This command could not be recorded.'));
    }
    return this.batch.filter(({ faults }) => faults <= 1);
  }

  #decide({ command, faults }: Pending, now: Instant): object {
    const known = checkRequestId(command) ?? this.#requests.recall(command) ?? (faults > 0 ? FAULT : undefined);
    if (known instanceof Rejection) return this.exchange.refuse(command, now, known).outcome;
    if (known) return known;
    const { position, outcome } = this.exchange.apply(command, now);
    this.#requests.remember(command, position, outcome);
    return outcome;
  }
}
