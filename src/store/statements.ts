import type { QueryConfig } from 'pg';
import { formatInstant } from '../exchange/calendar/time.ts';
import { subjectsOf } from '../exchange/events.ts';
import type { Changes } from '../exchange/exchange.ts';
import type { Entry } from '../exchange/state/journal.ts';
import type { Venue } from '../exchange/state/state.ts';
import { TABLE_NAMES, type Rows, type TableName } from '../exchange/state/tables.ts';
import { mappings } from './mappings.ts';
import { packOutcome } from './outcomes.ts';

/** What is kept with an entry so that a retry of its request gets the same reply. */
export interface Receipt {
  readonly requestId: string;
  readonly outcome: object;
}

/** Receipts by the position of their entry. */
export type Receipts = ReadonlyMap<number, Receipt>;

/** A turn's writes: one prepared statement for each table that changed, however many rows did. */
export function writeStatements(epoch: number, { venue, entries, rows }: Changes, receipts: Receipts): QueryConfig[] {
  return [
    updateVenue(venue),
    ...(entries.length > 0 ? [appendToJournal(epoch, entries, receipts)] : []),
    ...TABLE_NAMES.flatMap((table) => upsert(table, rows[table])),
  ];
}

function updateVenue({ now, position, lastOrderId, lastTradeId }: Venue): QueryConfig {
  return {
    name: 'update venue',
    text: 'UPDATE venue SET now = $1, position = $2, "lastOrderId" = $3, "lastTradeId" = $4',
    values: [formatInstant(now), position, lastOrderId, lastTradeId],
  };
}

function upsert<T extends TableName>(table: T, records: Rows[T]): QueryConfig[] {
  const mapping = mappings[table];
  return records ? [{ name: `upsert ${table}`, text: mapping.upsert, values: [mapping.write(records)] }] : [];
}

// JSON holds no raw line break, so the large columns travel one value a line and need no second escaping.
const APPEND_TO_JOURNAL = `
  INSERT INTO journal (epoch, position, at, kind, "userId", "onBehalfOfId", "memberId", "requestId", kinds, subjects,
    input, events, outcome)
  SELECT $1, * FROM ROWS FROM (
    json_to_recordset($2) AS (
      position bigint, at timestamptz, kind text, "userId" text, "onBehalfOfId" text, "memberId" text,
      "requestId" text, kinds text[], subjects text[]),
    string_to_table($3, E'\\n'),
    string_to_table($4, E'\\n'),
    string_to_table($5, E'\\n', 'null'))`;

function appendToJournal(epoch: number, entries: readonly Entry[], receipts: Receipts): QueryConfig {
  const headers = entries.map(({ position, at, kind, userId, onBehalfOfId, memberId, events }) => ({
    position,
    at: formatInstant(at),
    kind,
    userId,
    onBehalfOfId,
    memberId,
    requestId: receipts.get(position)?.requestId,
    kinds: [...new Set(events.map((event) => event.kind))],
    subjects: [...new Set(events.flatMap(subjectsOf))],
  }));
  const lines = (valueOf: (entry: Entry) => unknown): string =>
    entries.map((entry) => JSON.stringify(valueOf(entry) ?? null)).join('\n');
  return {
    name: 'append to journal',
    text: APPEND_TO_JOURNAL,
    values: [
      epoch,
      JSON.stringify(headers),
      lines(({ input }) => input),
      lines(({ events }) => events),
      lines(({ position }) => packOutcome(receipts.get(position)?.outcome, position)),
    ],
  };
}
