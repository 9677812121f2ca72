import type { QueryConfig } from 'pg';
import type { Changes } from '../../exchange/exchange.ts';
import { subjectsOf } from '../../exchange/records/events.ts';
import type { JournalEntry } from '../../exchange/state/journal.ts';
import type { Venue } from '../../exchange/state/state.ts';
import { TABLE_NAMES, type Rows, type TableName } from '../../exchange/state/tables.ts';
import { formatInstant } from '../../exchange/values/time.ts';
import { hashEntry, type HashedRow } from '../journal/hash-chain.ts';
import { packOutcome } from '../journal/outcomes.ts';
import { mappings } from '../tables/mappings.ts';

/** What is kept with an entry so that a retry of its request gets the same reply. */
export interface Receipt {
  readonly requestId: string;
  readonly outcome: object;
}

/** Receipts by the position of their entry. */
export type Receipts = ReadonlyMap<number, Receipt>;

/** Where a turn goes on from: the leader's epoch, and the hash of the journal's last entry. */
export interface Head {
  readonly epoch: number;
  readonly hash: string;
}

export interface Writes {
  /** One prepared statement for each table that changed, however many rows did. */
  readonly statements: readonly QueryConfig[];
  /** Of the journal's last entry, once they have run. */
  readonly hash: string;
}

export function writeStatements(head: Head, { venue, entries, rows }: Changes, receipts: Receipts): Writes {
  const journal = chain(head, entries, receipts);
  const hash = journal.at(-1)?.hash ?? head.hash;
  const statements = [
    updateVenue(venue, hash),
    ...(journal.length > 0 ? [appendToJournal(head.epoch, journal)] : []),
    ...TABLE_NAMES.flatMap((table) => upsert(table, rows[table])),
  ];
  return { statements, hash };
}

function updateVenue({ now, position, lastOrderId, lastTradeId }: Venue, journalHash: string): QueryConfig {
  return {
    name: 'update venue',
    text: 'UPDATE venue SET now = $1, position = $2, "lastOrderId" = $3, "lastTradeId" = $4, "journalHash" = $5',
    values: [formatInstant(now), position, lastOrderId, lastTradeId, journalHash],
  };
}

function upsert<T extends TableName>(table: T, records: Rows[T]): QueryConfig[] {
  const mapping = mappings[table];
  return records ? [{ name: `upsert ${table}`, text: mapping.upsert, values: [mapping.write(records)] }] : [];
}

// JSON holds no raw line break, so the large columns travel one value a line and need no second escaping.
const APPEND_TO_JOURNAL = `
  INSERT INTO journal (epoch, position, at, kind, "userId", "onBehalfOfId", "memberId", "requestId", kinds, subjects,
    hash, input, events, outcome)
  SELECT $1, * FROM ROWS FROM (
    json_to_recordset($2) AS (
      position bigint, at timestamptz, kind text, "userId" text, "onBehalfOfId" text, "memberId" text,
      "requestId" text, kinds text[], subjects text[], hash text),
    string_to_table($3, E'\\n'),
    string_to_table($4, E'\\n'),
    string_to_table($5, E'\\n', 'null'))`;

type JournalRow = HashedRow & { hash: string };

function chain({ epoch, hash: first }: Head, entries: readonly JournalEntry[], receipts: Receipts): JournalRow[] {
  let previous = first;
  return entries.map(({ position, at, kind, userId, onBehalfOfId, memberId, input, events }) => {
    const receipt = receipts.get(position);
    const row = {
      position,
      epoch,
      at: formatInstant(at),
      kind,
      userId,
      onBehalfOfId,
      memberId,
      requestId: receipt?.requestId ?? null,
      kinds: [...new Set(events.map((event) => event.kind))],
      subjects: [...new Set(events.flatMap(subjectsOf))],
      input: JSON.stringify(input),
      events: JSON.stringify(events),
      outcome: receipt ? JSON.stringify(packOutcome(receipt.outcome, position)) : null,
      hash: '',
    };
    previous = row.hash = hashEntry(previous, row);
    return row;
  });
}

function appendToJournal(epoch: number, rows: readonly JournalRow[]): QueryConfig {
  const headers = rows.map(
    ({ position, at, kind, userId, onBehalfOfId, memberId, requestId, kinds, subjects, hash }) => ({
      position,
      at,
      kind,
      userId,
      onBehalfOfId,
      memberId,
      requestId,
      kinds,
      subjects,
      hash,
    }),
  );
  const lines = (column: 'input' | 'events' | 'outcome'): string => rows.map((row) => row[column] ?? 'null').join('\n');
  return {
    name: 'append to journal',
    text: APPEND_TO_JOURNAL,
    values: [epoch, JSON.stringify(headers), lines('input'), lines('events'), lines('outcome')],
  };
}
