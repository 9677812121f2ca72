import type { Event, EventKind } from '../../exchange/records/events.ts';
import type { JournalEntry } from '../../exchange/state/journal.ts';
import type { Database } from '../connections/database.ts';
import type { JournalEntry as JournalRow } from '../generated/client.ts';
import type { Tip } from './history.ts';

/** What a stream needs of an entry. */
export type StreamEntry = Pick<JournalEntry, 'position' | 'at' | 'events'>;

export interface EventFilter {
  readonly kinds: readonly EventKind[];
  /** A member or an instrument. Left out: any. */
  readonly subject?: string | undefined;
}

/** The entries that may hold a matching event after `after`, and that begin no later than `upTo`. */
export async function readJournal(
  db: Database,
  after: number,
  upTo: number,
  filter: EventFilter,
): Promise<StreamEntry[]> {
  // The first event wanted may lie in the middle of an entry.
  const start = await db.journalEntry.findFirst({
    select: { position: true },
    where: { position: { lte: after } },
    orderBy: { position: 'desc' },
  });
  const rows = await db.journalEntry.findMany({
    select: { position: true, at: true, events: true },
    where: {
      position: { gte: start?.position ?? 0, lte: upTo },
      kinds: { hasSome: [...filter.kinds] },
      subjects: filter.subject === undefined ? undefined : { has: filter.subject },
    },
    orderBy: { position: 'asc' },
  });
  return rows.map(streamEntryOf);
}

export function streamEntryOf(row: Pick<JournalRow, 'position' | 'at' | 'events'>): StreamEntry {
  return { position: Number(row.position), at: row.at.getTime(), events: JSON.parse(row.events) as Event[] };
}

/** The position of an entry's last event. */
export function endOfEntry({ position, events }: StreamEntry): number {
  return position + events.length;
}

/** All entries after a position and up to a tip. Undefined if there are none, or if they do not lead to that tip. */
export async function readEntries(db: Database, after: number, tip: Tip): Promise<StreamEntry[] | undefined> {
  const select = { position: true, at: true, events: true, hash: true };
  const rows = await db.journalEntry.findMany({
    select,
    where: { position: { gt: after, lte: tip.position } },
    orderBy: { position: 'asc' },
  });
  return rows.at(-1)?.hash === tip.hash ? rows.map(streamEntryOf) : undefined;
}

export async function hasEventsBetween(
  db: Database,
  after: number,
  upTo: number,
  kinds: readonly EventKind[],
): Promise<boolean> {
  const where = { position: { gt: after, lte: upTo }, kinds: { hasSome: [...kinds] } };
  return (await db.journalEntry.findFirst({ select: { position: true }, where })) !== null;
}
