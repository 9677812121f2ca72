import type { EventKind, EventOf } from '../../exchange/records/events.ts';
import type { JournalEntry } from '../../exchange/state/journal.ts';
import type { Instant } from '../../exchange/values/time.ts';
import type { Database } from '../connections/database.ts';
import { streamEntryOf } from './read.ts';

/** The entries that begin after one position and no later than another. What it holds never changes. */
export interface Stretch {
  readonly after: number;
  readonly upTo: number;
}

/** An event at its own position, and the entry that brought it about. */
export interface Step<K extends EventKind> {
  readonly position: number;
  readonly event: EventOf<K>;
  readonly entry: Pick<JournalEntry, 'at' | 'kind' | 'userId' | 'onBehalfOfId'>;
}

/** Events take positions too, so this bounds what a read scans, and how long its page holds up the process. */
const POSITIONS_PER_READ = 1000;

/** The position that parts the entries before `instant` from the rest. Time never falls as positions rise. */
export async function positionBefore(db: Database, instant: Instant, head: number): Promise<number> {
  let [low, high] = [0, head];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    const entry = await db.journalEntry.findFirst({
      select: { at: true },
      where: { position: { lte: middle } },
      orderBy: { position: 'desc' },
    });
    if (entry === null || entry.at.getTime() < instant) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The events of one kind, in order and a page at a time. A `subject` passes over entries that do not concern it. */
export async function* walkJournal<K extends EventKind>(
  db: Database,
  stretch: Stretch,
  kind: K,
  subject?: string,
): AsyncGenerator<Step<K>[]> {
  for (let { after } = stretch; after < stretch.upTo; after += POSITIONS_PER_READ) {
    const rows = await db.journalEntry.findMany({
      select: { position: true, at: true, kind: true, userId: true, onBehalfOfId: true, events: true },
      where: {
        position: { gt: after, lte: Math.min(after + POSITIONS_PER_READ, stretch.upTo) },
        kinds: { has: kind },
        subjects: subject === undefined ? undefined : { has: subject },
      },
      orderBy: { position: 'asc' },
    });
    const steps = rows.flatMap((row) => {
      const { position, events, ...entry } = { ...row, ...streamEntryOf(row) };
      return events.flatMap((event, index) =>
        event.kind === kind ? { position: position + 1 + index, event: event as EventOf<K>, entry } : [],
      );
    });
    // One entry can hold any number of events, as when a day's orders expire.
    for (let start = 0; start < steps.length; start += POSITIONS_PER_READ)
      yield steps.slice(start, start + POSITIONS_PER_READ);
  }
}
