import type { Instant } from '../exchange/calendar/time.ts';
import type { Changes, Exchange } from '../exchange/exchange.ts';
import { reject, Rejection } from '../exchange/rejection.ts';
import type { Database } from '../store/database.ts';
import { isRefusal, type LeaderConnection } from '../store/leader-connection.ts';
import { loadReferences } from '../store/load.ts';
import type { Pending } from './queue.ts';
import { checkRequestId, requestKeys, Requests } from './requests.ts';

const FAULT = reject('INTERNAL_ERROR', null, 'This command met a fault in the exchange. None of it was applied.');

/** One batch in one transaction. It keeps what it got to, so that a failure can be sorted out afterwards. */
export class Turn {
  /** Set once the turn is on its way to Postgres. */
  changes: Changes | undefined;
  readonly #outcomes = new Map<Pending, object>();
  #requests = new Requests([]);
  #applying: Pending | undefined;

  constructor(
    readonly batch: readonly Pending[],
    readonly connection: LeaderConnection,
    private readonly exchange: Exchange,
  ) {}

  /** Fences the leader and fetches what the batch names. Memory stays as committed. */
  async begin(db: Database): Promise<void> {
    const commands = this.batch.map(({ command }) => command);
    const [stored, rows] = await Promise.all([
      this.connection.begin(requestKeys(commands)),
      loadReferences(db, this.exchange.missing(commands)),
    ]);
    this.#requests = new Requests(stored);
    this.exchange.recall(rows);
  }

  /** Applies the batch and writes it. Until this returns, memory is ahead of the database. */
  async commit(now: Instant): Promise<void> {
    this.exchange.advanceTo(now);
    for (const pending of this.batch) {
      this.#applying = pending;
      this.#outcomes.set(pending, this.#decide(pending, now));
    }
    this.#applying = undefined;
    this.changes = this.exchange.takeChanges();
    await this.connection.commit(this.changes, this.#requests.receipts);
  }

  reply(): void {
    for (const [pending, outcome] of this.#outcomes) pending.resolve(outcome);
  }

  /**
   * After a failure: marks the command that threw. When Postgres refused the batch it does not say over
   * which command, so the batch is halved until one is left.
   */
  blame(error: unknown): void {
    if (this.#applying) {
      this.#applying.isFaulty = true;
    } else if (isRefusal(error) || error instanceof RangeError) {
      for (const pending of this.batch) {
        pending.company = Math.ceil(this.batch.length / 2);
        pending.isFaulty ||= this.batch.length === 1;
      }
    }
  }

  #decide({ command, isFaulty }: Pending, now: Instant): object {
    const known = checkRequestId(command) ?? this.#requests.recall(command) ?? (isFaulty ? FAULT : undefined);
    if (known instanceof Rejection) return this.exchange.refuse(command, now, known).outcome;
    if (known) return known;
    const { position, outcome } = this.exchange.apply(command, now);
    this.#requests.remember(command, position, outcome);
    return outcome;
  }
}
