import { setTimeout as sleep } from 'node:timers/promises';
import type { Optional } from '../exchange/input.ts';
import type { Alert } from '../exchange/oversight/alert.ts';
import { records } from '../store/mappings.ts';
import type { Context } from './context.ts';
import { decodeCursor, NUMBER_KEY } from './cursors.ts';
import { badInput, brokenStream } from './errors.ts';

type Filter = Partial<Pick<Alert, 'instrumentId' | 'kind'>>;

const POLL_MILLISECONDS = 250;
const ALERTS_PER_READ = 100;

/**
 * Alerts are not in the journal, and the watcher may be on another node, so this stream reads their table. They have
 * one writer and so commit in the order of their ids, which makes an id a cursor without gaps.
 */
export class AlertStream implements AsyncIterableIterator<Alert> {
  readonly #closing = new AbortController();
  #waiting: Alert[] = [];

  private constructor(
    private readonly context: Context,
    private readonly filter: Filter,
    private after: number,
  ) {}

  /** Begins after the cursor, else now. */
  static async open(context: Context, filter: Filter, cursor: Optional<string>): Promise<AlertStream> {
    const last = Number((await context.db.alert.aggregate({ _max: { id: true } }))._max.id);
    const after = cursor == null ? last : Number(decodeCursor('alerts', cursor, NUMBER_KEY));
    if (after > last) throw badInput('after lies beyond the last alert; it is from another venue.');
    return new AlertStream(context, filter, after);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Alert>> {
    const { signal } = this.#closing;
    while (!signal.aborted) {
      if (this.#waiting.length === 0) this.#waiting = await this.#read();
      const alert = this.#waiting.shift();
      if (alert) {
        this.after = alert.id;
        return { value: alert };
      }
      await sleep(POLL_MILLISECONDS, undefined, { signal }).catch(() => undefined);
    }
    return this.return();
  }

  return(): Promise<IteratorResult<Alert>> {
    this.#closing.abort();
    return Promise.resolve({ done: true, value: undefined });
  }

  async #read(): Promise<Alert[]> {
    const { db, logger } = this.context;
    const where = { ...this.filter, id: { gt: this.after } };
    try {
      return await records('alerts', db.alert.findMany({ where, orderBy: { id: 'asc' }, take: ALERTS_PER_READ }));
    } catch (error) {
      throw brokenStream(error, logger);
    }
  }
}
