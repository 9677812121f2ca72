import type { JournalEntry } from '../../exchange/state/journal.ts';
import { present } from '../../exchange/values/invariant.ts';
import type { Database } from '../connections/database.ts';
import type { Prisma } from '../generated/client.ts';
import { streamEntryOf } from './read.ts';

/** An entry as the journal holds it: the input is JSON. */
export type StoredEntry = JournalEntry & { readonly input: string };

export interface EntryHeader {
  readonly position: number;
  readonly bytes: number;
}

/** Finds entries and their sizes without reading their texts. */
export async function findHeaders(
  db: Database,
  where: Prisma.JournalEntryWhereInput,
  direction: Prisma.SortOrder,
  take: number,
): Promise<EntryHeader[]> {
  const found = await db.journalEntry.findMany({
    select: { position: true },
    where,
    orderBy: { position: direction },
    take,
  });
  const sizes = await db.$queryRaw<{ position: bigint; bytes: number }[]>`
    SELECT position, octet_length(input) + octet_length(events) AS bytes FROM journal
    WHERE position = ANY(${found.map(({ position }) => position)}::bigint[]) ORDER BY position`;
  const headers = sizes.map(({ position, bytes }) => ({ position: Number(position), bytes }));
  return direction === 'asc' ? headers : headers.reverse();
}

/** How many entries it takes to reach `bytes`, the one that does so included. */
export function countFitting(headers: readonly EntryHeader[], bytes: number): number {
  let total = 0;
  const last = headers.findIndex((header) => (total += header.bytes) >= bytes);
  return last === -1 ? headers.length : last + 1;
}

export async function loadEntries(db: Database, headers: readonly EntryHeader[]): Promise<StoredEntry[]> {
  const positions = headers.map(({ position }) => position);
  const rows = await db.journalEntry.findMany({ where: { position: { in: positions } }, omit: { outcome: true } });
  const entries = new Map(rows.map((row) => [Number(row.position), { ...row, ...streamEntryOf(row) }]));
  return positions.map((position) => present(entries.get(position), 'an entry that was found'));
}
