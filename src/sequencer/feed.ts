import type { Database } from '../store/connections/database.ts';
import { endOfEntry, readJournal, type EventFilter, type StreamEntry } from '../store/journal/read.ts';

/** How many of the latest events are served from memory, and how many one read of the journal spans. */
export const RECENT_EVENTS = 20_000;

export interface Stretch {
  readonly entries: readonly StreamEntry[];
  /** The position up to which nothing that matches was left out. */
  readonly end: number;
}

/**
 * The committed journal, for streams to read at their own pace. Nothing is pushed and nothing is held
 * for a reader, so no reader can slow the loop or make memory grow.
 */
export class Feed {
  #head = 0;
  #recent: StreamEntry[] = [];
  #followers = 0;
  readonly #waiting = new Set<() => void>();

  constructor(private readonly db: Database) {}

  /** The last committed position. */
  get head(): number {
    return this.#head;
  }

  /** How many streams are waiting for the next commit. */
  get waiting(): number {
    return this.#waiting.size;
  }

  get isFollowed(): boolean {
    return this.#followers > 0;
  }

  publish(entries: readonly StreamEntry[]): void {
    const last = entries.at(-1);
    if (last === undefined) return;
    // Events that outlive their turn are costly to collect, so they are kept only while somebody follows.
    if (this.#followers === 0) this.#recent = [];
    else for (const { position, at, events } of entries) this.#recent.push({ position, at, events });
    this.#head = endOfEntry(last);
    // Trimming in large steps keeps its cost per event constant.
    if (this.#head - this.#oldest > 2 * RECENT_EVENTS) this.#recent = this.#recentAfter(this.#head - RECENT_EVENTS);
    this.#wake();
  }

  /** For when the journal has moved on by entries that this node has not seen. */
  resumeAt(head: number): void {
    if (head === this.#head) return;
    this.#head = head;
    this.#recent = [];
    this.#wake();
  }

  /** History has changed. Streams wake to find that out. */
  forget(): void {
    this.#recent = [];
    this.#wake();
  }

  /** A stream says that it is reading. Returns a way to say that it has stopped. */
  follow(): () => void {
    this.#followers++;
    return () => this.#followers--;
  }

  /** Calls back once, at the next commit. Returns a way to stop waiting. */
  onNextCommit(wake: () => void): () => void {
    this.#waiting.add(wake);
    return () => this.#waiting.delete(wake);
  }

  isRecent(after: number): boolean {
    return after + 1 >= this.#oldest;
  }

  /** The next entries after a position. They may hold events at or before it, and events that do not match. */
  async read(after: number, filter: EventFilter): Promise<Stretch> {
    if (this.isRecent(after)) return { entries: this.#recentAfter(after), end: this.#head };
    const upTo = Math.min(after + RECENT_EVENTS, this.#head);
    const entries = await readJournal(this.db, after, upTo, filter);
    return { entries, end: Math.max(upTo, ...entries.slice(-1).map(endOfEntry)) };
  }

  get #oldest(): number {
    return this.#recent[0]?.position ?? this.#head + 1;
  }

  #recentAfter(position: number): StreamEntry[] {
    return this.#recent.slice(this.#recent.findLastIndex((entry) => endOfEntry(entry) <= position) + 1);
  }

  #wake(): void {
    const waiting = [...this.#waiting];
    this.#waiting.clear();
    for (const wake of waiting) wake();
  }
}
