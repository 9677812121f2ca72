import type { Event } from '../records/events.ts';
import { present } from '../values/invariant.ts';
import type { Instant } from '../values/time.ts';

/** One command, or all that fell due at one instant. */
export interface JournalEntry {
  /** Its events take the positions that follow. */
  readonly position: number;
  readonly at: Instant;
  /** The command's name, or `schedule`. */
  readonly kind: string;
  readonly userId: string | null;
  /** § 13: the user on whose instruction it was given. */
  readonly onBehalfOfId: string | null;
  /** Of the instructing user if there is one, else of the user. */
  readonly memberId: string | null;
  readonly input: unknown;
  readonly events: Event[];
}

/** Numbers entries and events in one sequence without gaps. A stream's cursor is such a position. */
export class Journal {
  #entries: JournalEntry[] = [];

  constructor(public position: number) {}

  /** The position that the next event will take. */
  get next(): number {
    return this.position + 1;
  }

  open({ at, kind, userId, onBehalfOfId, memberId, input }: Omit<JournalEntry, 'position' | 'events'>): JournalEntry {
    const opened = { position: ++this.position, at, kind, userId, onBehalfOfId, memberId, input, events: [] };
    this.#entries.push(opened);
    return opened;
  }

  /** The event must hold copies of any record that can still change. */
  record(event: Event): void {
    present(this.#entries.at(-1), 'an open entry').events.push(event);
    this.position++;
  }

  dropIfEmpty(): void {
    if (this.#entries.at(-1)?.events.length !== 0) return;
    this.#entries.pop();
    this.position--;
  }

  takeEntries(): JournalEntry[] {
    const entries = this.#entries;
    this.#entries = [];
    return entries;
  }
}
