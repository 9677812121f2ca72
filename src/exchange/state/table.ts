import { present } from '../values/invariant.ts';
import type { Key } from '../values/keys.ts';

const NONE: readonly never[] = [];

/** Finds records by something that they have in common. */
class Index<T> {
  readonly #groups = new Map<Key | null, Map<Key, T>>();

  constructor(private readonly groupOf: (record: T) => Key | null) {}

  get(groupKey: Key | null): readonly T[] {
    const group = this.#groups.get(groupKey);
    return group ? [...group.values()] : NONE;
  }

  set(key: Key, record: T): void {
    const groupKey = this.groupOf(record);
    this.#groups.set(groupKey, (this.#groups.get(groupKey) ?? new Map<Key, T>()).set(key, record));
  }

  delete(key: Key, record: T): void {
    const groupKey = this.groupOf(record);
    const group = this.#groups.get(groupKey);
    if (group?.delete(key) && group.size === 0) this.#groups.delete(groupKey);
  }
}

/**
 * The records of one kind that are in memory: those that are open, and until the end of the turn those
 * that were recalled or have just closed. It remembers which were saved, for the store to write.
 */
export class Table<T> {
  readonly #records = new Map<Key, T>();
  readonly #groups: Index<T> | undefined;
  readonly #instruments: Index<T> | undefined;
  readonly #saved = new Set<Key>();
  readonly #underReview = new Set<Key>();
  #areAllUnderReview = false;
  #revision = 0;

  constructor(
    readonly keyOf: (record: T) => Key,
    readonly isOpen: (record: T) => boolean = () => true,
    /** A record changes its group only by `move`. */
    groupOf?: (record: T) => Key | null,
    instrumentOf?: (record: T) => string,
  ) {
    this.#groups = groupOf && new Index(groupOf);
    this.#instruments = instrumentOf && new Index(instrumentOf);
  }

  /** How many times a record has been saved. */
  get revision(): number {
    return this.#revision;
  }

  get(key: Key): T | undefined {
    return this.#records.get(key);
  }

  /** In no defined order: it differs after a restart. */
  values(): T[] {
    return [...this.#records.values()];
  }

  /** In no defined order. */
  group(key: Key | null): readonly T[] {
    return this.#groups?.get(key) ?? NONE;
  }

  /** In no defined order. */
  inInstrument(instrumentId: string): readonly T[] {
    return present(this.#instruments, 'an index by instrument').get(instrumentId);
  }

  /** Takes a record from the store, unless memory has it, which is never older. */
  load(record: T): void {
    const key = this.keyOf(record);
    if (this.#records.has(key)) return;
    this.#set(key, record);
    if (!this.isOpen(record)) this.#underReview.add(key);
  }

  save(record: T): void {
    const key = this.keyOf(record);
    this.#set(key, record);
    this.#saved.add(key);
    this.#revision++;
  }

  /** Saves a record that has changed its group. */
  move(record: T): void {
    const key = this.keyOf(record);
    this.#groups?.delete(key, present(this.#records.get(key), 'a record that moves'));
    this.save(record);
  }

  /** For records that may have closed without changing, because of something in another table. */
  review(): void {
    this.#areAllUnderReview = true;
  }

  /** Ends the turn: returns what was saved, and forgets what is closed. */
  takeSaved(): T[] {
    const saved: T[] = [];
    for (const key of this.#saved) {
      const record = this.#records.get(key);
      if (record !== undefined) saved.push(record);
    }
    if (this.#areAllUnderReview) for (const key of this.#records.keys()) this.#forgetIfClosed(key);
    this.#areAllUnderReview = false;
    for (const keys of [this.#saved, this.#underReview]) {
      for (const key of keys) this.#forgetIfClosed(key);
      keys.clear();
    }
    return saved;
  }

  #set(key: Key, record: T): void {
    this.#records.set(key, record);
    this.#groups?.set(key, record);
    this.#instruments?.set(key, record);
  }

  #forgetIfClosed(key: Key): void {
    const record = this.#records.get(key);
    if (record === undefined || this.isOpen(record)) return;
    this.#records.delete(key);
    this.#groups?.delete(key, record);
    this.#instruments?.delete(key, record);
  }
}
