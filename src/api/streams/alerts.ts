import { setTimeout as sleep } from 'node:timers/promises';
import { GraphQLError } from 'graphql';
import type { Alert } from '../../exchange/records/surveillance.ts';
import type { Optional } from '../../exchange/values/input.ts';
import { historyChanged } from '../../sequencer/errors.ts';
import { records } from '../../store/tables/mappings.ts';
import { raisedAtPosition } from '../../surveillance/watch/episodes.ts';
import type { Context } from '../context.ts';
import { decodeCursor, encodeCursor, markOf, NUMBER_KEY } from '../cursors.ts';
import { apiError, badInput, brokenStream } from '../errors.ts';
import { checkUnmarked, cursorAfter } from '../marks.ts';

type Place = Pick<Alert, 'id' | 'episode'>;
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
    /** The latest alert that the subscriber has passed, if any. */
    private passed: Place | undefined,
  ) {}

  /** Begins after the cursor, else now. */
  static async open(context: Context, filter: Filter, cursor: Optional<string>): Promise<AlertStream> {
    // In this order, an alert that is lost in between fails the check, and is not taken for another venue's.
    const latest = await latestAlert(context);
    await checkAlertCursor(context, cursor);
    const last = latest?.id ?? 0;
    const after = cursor == null ? last : Number(decodeCursor('alerts', cursor, NUMBER_KEY));
    if (after > last) throw badInput('after lies beyond the last alert; it is from another venue.');
    return new AlertStream(context, filter, after, after === last ? latest : await context.loaders.alerts.find(after));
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
        if (this.context.history.isLost) throw brokenStream(historyChanged(), this.context.logger);
        this.after = alert.id;
        this.passed = alert;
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
    const { db, loaders, logger } = this.context;
    const where = { ...this.filter, id: { gt: this.after } };
    try {
      const alerts = await records(
        'alerts',
        db.alert.findMany({ where, orderBy: { id: 'asc' }, take: ALERTS_PER_READ }),
      );
      const { passed } = this;
      if (passed && (await loaders.alerts.find(passed.id))?.episode !== passed.episode) throw alertLost();
      return alerts;
    } catch (error) {
      throw error instanceof GraphQLError ? error : brokenStream(error, logger);
    }
  }
}

export function alertCursor(alert: Place, context: Context): Promise<string> {
  return cursorAfter(context, { list: 'alerts', key: alert.id, origin: raisedAtPosition(alert) });
}

export async function latestAlertCursor(context: Context): Promise<string> {
  const latest = await latestAlert(context);
  return latest ? alertCursor(latest, context) : encodeCursor('alerts', 0);
}

async function latestAlert({ db }: Context): Promise<Alert | undefined> {
  return (await records('alerts', db.alert.findMany({ orderBy: { id: 'desc' }, take: 1 })))[0];
}

/** The watcher commits after the journal, so an alert can be lost, and its id given again, while its cause survives. */
export async function checkAlertCursor({ loaders, history }: Context, cursor: Optional<string>): Promise<void> {
  if (cursor == null) return;
  const mark = markOf(cursor);
  const alert = await loaders.alerts.find(Number(decodeCursor('alerts', cursor, NUMBER_KEY)));
  const position = alert && raisedAtPosition(alert);
  if (mark === undefined) checkUnmarked(history, position ?? 0);
  else if (position !== mark.position) throw alertLost();
}

function alertLost(): GraphQLError {
  return apiError(
    'HISTORY_CHANGED',
    'History has changed: the database has lost the last alert given. Read alerts anew.',
  );
}
