import type { Event } from '../../exchange/records/events.ts';
import type { JournalEntry } from '../../exchange/state/journal.ts';
import { formatInstant, type Instant } from '../../exchange/values/time.ts';
import type { Database } from '../../store/connections/database.ts';
import { SNAPSHOT_FORMAT, type InstrumentSnapshot, type Snapshot } from '../watch/snapshot.ts';

/** Runs a statement, on the watcher's own connection or on the API's pool. */
export type Sql = <Row>(text: string, ...values: unknown[]) => Promise<Row[]>;

/** An entry whose texts are not parsed yet, so that another thread can do it. */
export interface RawEntry extends Omit<JournalEntry, 'input' | 'events'> {
  /** Only where something was rejected. */
  readonly input: string | null;
  readonly events: string;
}

/** How many positions one read of the journal spans. */
const POSITIONS_PER_READ = 5000;

// The two drivers disagree on bigint, and agree on float8, which holds every position exactly.

const POSITION_AT = `
  WITH RECURSIVE search(low, high) AS (
    SELECT 0::bigint, position FROM venue
    UNION ALL
    SELECT CASE WHEN early THEN middle ELSE low END, CASE WHEN early THEN high ELSE middle - 1 END
    FROM search,
      LATERAL (SELECT (low + high + 1) / 2 AS middle) AS halfway,
      LATERAL (
        SELECT at <= $1::timestamptz AS early FROM journal
        WHERE position <= middle ORDER BY position DESC LIMIT 1) AS probe
    WHERE low < high)
  SELECT max(low)::float8 AS position FROM search`;

const ENTRIES = `
  SELECT position::float8, (extract(epoch FROM at) * 1000)::float8 AS at, kind, "userId", "onBehalfOfId", "memberId",
    CASE WHEN 'Rejected' = ANY(kinds) THEN input END AS input, events
  FROM journal WHERE position > $1::bigint AND position <= $2::bigint ORDER BY journal.position`;

const ORDER_EVENTS = `
  SELECT events FROM journal
  WHERE position > $1::bigint AND position <= $2::bigint AND 'OrderChanged' = ANY(kinds) AND strpos(events, $3) > 0
  ORDER BY position`;

const CHECKPOINT = `
  SELECT position::float8, "instrumentIds", state FROM checkpoints
  WHERE position <= $1::bigint AND format = ${SNAPSHOT_FORMAT} ORDER BY checkpoints.position DESC LIMIT 1`;

const INSTRUMENT_CHECKPOINTS = `
  SELECT latest.* FROM unnest($2::text[]) WITH ORDINALITY AS wanted(id, place),
  LATERAL (
    SELECT "instrumentId", book, state FROM instrument_checkpoints
    WHERE "instrumentId" = wanted.id AND position <= $1::bigint AND format = ${SNAPSHOT_FORMAT}
    ORDER BY position DESC LIMIT 1) AS latest
  ORDER BY place`;

const BOOK_CHECKPOINT = `
  SELECT coalesce(max(position), 0)::float8 AS position, (
    SELECT book FROM instrument_checkpoints
    WHERE "instrumentId" = $2 AND position <= $1::bigint ORDER BY position DESC LIMIT 1) AS book
  FROM checkpoints WHERE position <= $1::bigint`;

const PROGRESS = `
  SELECT position::float8 AS head, coalesce((SELECT position FROM watch_cursor), 0)::float8 AS cursor FROM venue`;

/** Reads the journal and its checkpoints. */
export class Archive {
  constructor(private readonly sql: Sql) {}

  static of(db: Database): Archive {
    return new Archive((text, ...values) => db.$queryRawUnsafe(text, ...values));
  }

  /** The last position that is committed, and the last that the watcher has dealt with. */
  async progress(): Promise<{ head: number; cursor: number }> {
    const [row] = await this.sql<{ head: number; cursor: number }>(PROGRESS);
    return row ?? { head: 0, cursor: 0 };
  }

  /** The last position up to and including an instant. Time rises with position, so a binary search needs no index. */
  async positionAt(at: Instant): Promise<number> {
    const [row] = await this.sql<{ position: number }>(POSITION_AT, formatInstant(at));
    return row?.position ?? 0;
  }

  /** The first entries that begin after `after` and no later than `upTo`: one read's worth. */
  entries(after: number, upTo: number): Promise<RawEntry[]> {
    return this.sql(ENTRIES, after, Math.min(upTo, after + POSITIONS_PER_READ));
  }

  /** The events of those entries in a stretch that may change an order in this instrument, a read at a time. */
  async *orderEvents(instrumentId: string, after: number, upTo: number): AsyncGenerator<Event[]> {
    const mention = `"instrumentId":${JSON.stringify(instrumentId)}`;
    for (let from = after; from < upTo; from += POSITIONS_PER_READ) {
      const to = Math.min(upTo, from + POSITIONS_PER_READ);
      const rows = await this.sql<{ events: string }>(ORDER_EVENTS, from, to, mention);
      yield rows.flatMap(({ events }) => JSON.parse(events) as Event[]);
    }
  }

  /** The last checkpoint in this release's format, at or before a position. */
  async snapshot(upTo: number): Promise<Snapshot | undefined> {
    const [venue] = await this.sql<Omit<Snapshot, 'instruments'>>(CHECKPOINT, upTo);
    if (venue === undefined) return undefined;
    const instruments = await this.sql<InstrumentSnapshot>(INSTRUMENT_CHECKPOINTS, venue.position, venue.instrumentIds);
    return { ...venue, instruments };
  }

  /** One book of the last checkpoint in any format; null if the instrument was not listed yet. */
  async bookSnapshot(instrumentId: string, upTo: number): Promise<{ position: number; book: string | null }> {
    const [row] = await this.sql<{ position: number; book: string | null }>(BOOK_CHECKPOINT, upTo, instrumentId);
    return row ?? { position: 0, book: null };
  }
}

export function parseEntry(raw: RawEntry): JournalEntry {
  return {
    ...raw,
    input: raw.input === null ? null : JSON.parse(raw.input),
    events: JSON.parse(raw.events) as Event[],
  };
}
