export type Key = string | number;

/** A key of several parts. No id contains a space. */
export function keyOf(...parts: readonly Key[]): string {
  return parts.join(' ');
}

/**
 * The records of one kind that are in memory: those that are open, and until the end of the turn those
 * that were recalled or have just closed. It remembers which were saved, for the store to write.
 */
export class Table<T> {
  readonly #records = new Map<Key, T>();
  readonly #saved = new Set<Key>();
  readonly #underReview = new Set<Key>();

  constructor(
    readonly keyOf: (record: T) => Key,
    readonly isOpen: (record: T) => boolean = () => true,
  ) {}

  get(key: Key): T | undefined {
    return this.#records.get(key);
  }

  /** In no defined order: it differs after a restart. */
  values(): T[] {
    return [...this.#records.values()];
  }

  /** Takes a record from the store, unless memory has it, which is never older. */
  load(record: T): void {
    const key = this.keyOf(record);
    if (this.#records.has(key)) return;
    this.#records.set(key, record);
    if (!this.isOpen(record)) this.#underReview.add(key);
  }

  save(record: T): void {
    const key = this.keyOf(record);
    this.#records.set(key, record);
    this.#saved.add(key);
  }

  /** For records that may have closed without changing, because of something in another table. */
  review(): void {
    for (const key of this.#records.keys()) this.#underReview.add(key);
  }

  /** Ends the turn: returns what was saved, and forgets what is closed. */
  takeSaved(): T[] {
    const saved: T[] = [];
    for (const key of this.#saved) {
      const record = this.#records.get(key);
      if (record !== undefined) saved.push(record);
    }
    for (const keys of [this.#saved, this.#underReview]) {
      for (const key of keys) this.#forgetIfClosed(key);
      keys.clear();
    }
    return saved;
  }

  #forgetIfClosed(key: Key): void {
    const record = this.#records.get(key);
    if (record !== undefined && !this.isOpen(record)) this.#records.delete(key);
  }
}
