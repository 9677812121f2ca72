import type { Command } from '../exchange/commands.ts';
import { Exchange, type Changes } from '../exchange/exchange.ts';
import type { JournalEntry } from '../exchange/state/journal.ts';
import type { Lookup } from '../exchange/state/recall.ts';
import type { Venue } from '../exchange/state/state.ts';
import {
  createTables,
  loadRows,
  TABLE_NAMES,
  type Records,
  type Rows,
  type TableName,
} from '../exchange/state/tables.ts';
import type { Key } from '../exchange/values/keys.ts';
import { dayOf } from '../exchange/values/time.ts';

/** A copy that shares nothing with the exchange, and holds only what JSON can. */
export const copy = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

const byTable = <T>(valueOf: (name: TableName) => T) =>
  Object.fromEntries(TABLE_NAMES.map((name) => [name, valueOf(name)])) as Record<TableName, T>;
const TABLES = createTables({ now: 0, today: '' });

/** Stands in for Postgres. It holds what turns have committed, and nothing else that the exchange knows. */
export class MemoryStore {
  readonly journal: JournalEntry[] = [];
  readonly #tables = byTable(() => new StoredTable()) as { readonly [T in TableName]: StoredTable<Records[T]> };

  constructor(public venue: Venue) {}

  /** It keeps what it is given, so the changes must be a copy. */
  commit({ venue, entries, rows }: Changes): void {
    this.venue = venue;
    for (const entry of entries) this.journal.push(entry);
    const write = <T extends TableName>(name: T, records: Rows[T]): void => {
      for (const record of records ?? []) this.#tables[name].set(TABLES[name].keyOf(record), record);
    };
    for (const name of TABLE_NAMES) write(name, rows[name]);
  }

  /** In the order of their first commit. */
  rows<T extends TableName>(table: T): Records[T][] {
    return [...this.#tables[table].records.values()];
  }

  row<T extends TableName>(table: T, key: Key): Records[T] | undefined {
    return this.#tables[table].records.get(key);
  }

  /** Every row, by table and key. */
  get contents(): Record<TableName, object> {
    return byTable((name) => Object.fromEntries<object>(this.#tables[name].records));
  }

  recallFor(exchange: Exchange, commands: readonly Command[]): void {
    const lookups = exchange.missing(commands);
    for (const lookup of lookups) {
      const found = this.#tables[lookup.table].find(lookup);
      lookups.push(...exchange.recall(lookup, { [lookup.table]: copy(found).reverse() }));
    }
  }

  /** Hands the rows over backwards, since no rule may depend on the order in which they are read. */
  loadExchange(): Exchange {
    const tables = createTables({ now: this.venue.now, today: dayOf(this.venue.now) });
    loadRows(tables, byTable((name) => this.rows(name)) as Rows);
    const open = <T extends TableName>(name: T): Records[T][] => this.rows(name).filter(tables[name].isOpen);
    return new Exchange(this.venue, copy(byTable((name) => open(name).reverse()) as Rows));
  }
}

/** A field gets an index when it is first searched, so that a long back-test does not slow down with its history. */
class StoredTable<R extends object> {
  readonly records = new Map<Key, R>();
  readonly #indexes = new Map<string, Map<unknown, Set<Key>>>();

  set(key: Key, record: R): void {
    for (const [field, index] of this.#indexes) {
      const before = this.records.get(key);
      if (before) index.get(Reflect.get(before, field))?.delete(key);
      enter(index, Reflect.get(record, field), key);
    }
    this.records.set(key, record);
  }

  find({ field, values, where = {} }: Lookup): R[] {
    const index = this.#indexes.get(field) ?? this.#index(field);
    return values
      .flatMap((value) => [...(index.get(value) ?? [])])
      .flatMap((key) => this.records.get(key) ?? [])
      .filter((record) => Object.entries(where).every(([name, value]) => Reflect.get(record, name) === value));
  }

  #index(field: string): Map<unknown, Set<Key>> {
    const index = new Map<unknown, Set<Key>>();
    for (const [key, record] of this.records) enter(index, Reflect.get(record, field), key);
    this.#indexes.set(field, index);
    return index;
  }
}

function enter(index: Map<unknown, Set<Key>>, value: unknown, key: Key): void {
  index.set(value, (index.get(value) ?? new Set<Key>()).add(key));
}
