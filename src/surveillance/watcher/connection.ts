import type pg from 'pg';
import { invariant } from '../../exchange/values/invariant.ts';
import { formatInstant } from '../../exchange/values/time.ts';
import { connect, SILENCE_MILLISECONDS } from '../../store/connections/connect.ts';
import { lockKey } from '../../store/connections/scope.ts';
import { LOCK_HOLDER_SETTINGS } from '../../store/connections/session.ts';
import { BEGINNING, readHistory, type Reading } from '../../store/journal/history.ts';
import { COUNTS, type Activity } from '../audit/activity.ts';
import { Archive } from '../audit/archive.ts';
import type { AuditRow } from '../audit/rows.ts';
import type { Episode } from '../watch/episodes.ts';
import { SNAPSHOT_FORMAT, type Snapshot } from '../watch/snapshot.ts';

/** What one stretch of the journal comes to. */
export interface WatchOutput {
  readonly after: number;
  readonly upTo: number;
  readonly episodes: readonly Episode[];
  readonly audit: readonly AuditRow[];
  readonly activity: readonly Activity[];
  readonly snapshot: Snapshot | undefined;
}

const list = (columns: readonly string[], write = (column: string) => column): string =>
  columns.map((column) => write(`"${column}"`)).join(', ');

const MOVE_CURSOR = 'UPDATE watch_cursor SET position = $2 WHERE position = $1';

const GROWING = ['findings', 'lastSeenAt', 'orderIds', 'tradeIds'];
const OF_ALERT = list(['episode', 'kind', 'instrumentId', 'memberIds', 'explanation', 'raisedAt', ...GROWING]);
const RAISE_ALERTS = `
  INSERT INTO alerts (${OF_ALERT}) SELECT ${OF_ALERT} FROM json_populate_recordset(NULL::alerts, $1)
  ON CONFLICT (episode) DO UPDATE SET ${list(GROWING, (column) => `${column} = EXCLUDED.${column}`)}`;

// A rejected change names its order, which may have closed long ago, and no instrument.
const OF_AUDIT = list([
  ...['id', 'at', 'kind', 'memberId', 'userId', 'enteredById', 'responsibleTraderId', 'orderId', 'tradeId'],
  ...['side', 'price', 'quantity', 'filledQuantity', 'account', 'client', 'detail'],
]);
const APPEND_AUDIT = `
  INSERT INTO audit_records (${OF_AUDIT}, "instrumentId")
  SELECT ${OF_AUDIT}, coalesce("instrumentId", (SELECT "instrumentId" FROM orders WHERE id = given."orderId"))
  FROM json_populate_recordset(NULL::audit_records, $1) AS given`;

const DAY_KEY = ['instrumentId', 'date', 'memberId'];
const OF_ACTIVITY = list([...DAY_KEY, ...COUNTS]);
const ADD_ACTIVITY = `
  INSERT INTO daily_activity AS known (${OF_ACTIVITY})
  SELECT ${OF_ACTIVITY} FROM json_populate_recordset(NULL::daily_activity, $1)
  ON CONFLICT (${list(DAY_KEY)})
  DO UPDATE SET ${list(COUNTS, (column) => `${column} = known.${column} + EXCLUDED.${column}`)}`;

const CHECKPOINT = `
  INSERT INTO checkpoints (position, format, "instrumentIds", state) VALUES ($1, ${SNAPSHOT_FORMAT}, $2, $3)`;
// JSON holds no raw line break, so the texts travel one a line and need no second escaping.
const CHECKPOINT_INSTRUMENTS = `
  INSERT INTO instrument_checkpoints (position, format, "instrumentId", book, state)
  SELECT $1, ${SNAPSHOT_FORMAT}, *
  FROM ROWS FROM (unnest($2::text[]), string_to_table($3, E'\\n'), string_to_table($4, E'\\n'))`;

/** The one connection that writes for surveillance. It holds the lock itself, so to lose that is to lose the means. */
export class WatcherConnection {
  readonly archive: Archive;
  #known: Pick<Reading, 'tip' | 'terms'> = { tip: BEGINNING, terms: [] };

  private constructor(
    private readonly client: pg.Client,
    private readonly key: number[],
  ) {
    this.archive = new Archive(async <Row>(text: string, ...values: unknown[]) => {
      return (await client.query(text, values)).rows as Row[];
    });
  }

  static async open(url: string): Promise<WatcherConnection> {
    const client = await connect(url, {
      name: 'kontor watcher',
      connectMilliseconds: 5000,
      silenceMilliseconds: 10 * SILENCE_MILLISECONDS,
    });
    return new WatcherConnection(client, lockKey(url, 'watcher'));
  }

  /** False while another node watches. */
  async tryLock(): Promise<boolean> {
    const { client } = this;
    const lock = await client.query<{ held: boolean }>('SELECT pg_try_advisory_lock($1, $2) AS held', this.key);
    if (!lock.rows[0]?.held) return false;
    await client.query(LOCK_HOLDER_SETTINGS);
    await client.query('INSERT INTO watch_cursor (id, position) VALUES (1, 0) ON CONFLICT DO NOTHING');
    return true;
  }

  /** The last position. It fails if the database has lost what an earlier call saw, which a restore can do unnoticed. */
  async confirmedHead(): Promise<number> {
    const reading = await readHistory(this.client, this.#known);
    if (!reading.isContinuation) throw new Error('History has changed; the watcher starts again from a checkpoint.');
    this.#known = reading;
    return reading.tip.position;
  }

  /** All or nothing, the cursor included. After an exception the connection must be closed. */
  async commit({ after, upTo, episodes, audit, activity, snapshot }: WatchOutput): Promise<void> {
    const { client } = this;
    const alerts = episodes.map((episode) => ({
      ...episode,
      raisedAt: formatInstant(episode.raisedAt),
      lastSeenAt: formatInstant(episode.lastSeenAt),
    }));
    await client.query('BEGIN');
    invariant((await client.query(MOVE_CURSOR, [after, upTo])).rowCount === 1, 'only the watcher moves its cursor');
    await this.#write(RAISE_ALERTS, alerts);
    await this.#write(APPEND_AUDIT, audit);
    await this.#write(ADD_ACTIVITY, activity);
    if (snapshot) await this.#checkpoint(snapshot);
    await client.query('COMMIT');
  }

  close(): Promise<void> {
    return this.client.end();
  }

  async #write(statement: string, rows: readonly object[]): Promise<void> {
    if (rows.length > 0) await this.client.query(statement, [JSON.stringify(rows)]);
  }

  async #checkpoint({ position, instrumentIds, state, instruments }: Snapshot): Promise<void> {
    const lines = (column: 'book' | 'state'): string => instruments.map((each) => each[column]).join('\n');
    const changedIds = instruments.map(({ instrumentId }) => instrumentId);
    await this.client.query(CHECKPOINT, [position, instrumentIds, state]);
    await this.client.query(CHECKPOINT_INSTRUMENTS, [position, changedIds, lines('book'), lines('state')]);
  }
}
