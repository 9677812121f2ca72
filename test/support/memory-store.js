import { dayOf } from '../../src/exchange/calendar/time.ts';
import { Exchange } from '../../src/exchange/exchange.ts';
import { createTables, loadRows, TABLE_NAMES } from '../../src/exchange/state/tables.ts';

/** A copy that shares nothing with the exchange, and holds only what JSON can. */
export const copy = (value) => JSON.parse(JSON.stringify(value));

const byTable = (valueOf) => Object.fromEntries(TABLE_NAMES.map((name) => [name, valueOf(name)]));
const TABLES = createTables({});

/** Stands in for Postgres. It holds what turns have committed, and nothing else that the exchange knows. */
export class MemoryStore {
  journal = [];
  #tables = byTable(() => new Map());

  constructor(venue) {
    this.venue = venue;
  }

  commit({ venue, entries, rows }) {
    this.venue = venue;
    this.journal.push(...entries);
    for (const name of TABLE_NAMES) {
      for (const row of rows[name] ?? []) this.#tables[name].set(TABLES[name].keyOf(row), row);
    }
  }

  /** In the order of their first commit. */
  rows(table) {
    return [...this.#tables[table].values()];
  }

  row(table, key) {
    return this.#tables[table].get(key);
  }

  /** `references` holds a set of keys for each table. */
  loadReferences(references) {
    const found = ([table, keys]) => [table, [...keys].flatMap((key) => this.row(table, key) ?? [])];
    return copy(Object.fromEntries(Object.entries(references).map(found)));
  }

  /** Hands the rows over backwards, since no rule may depend on the order in which they are read. */
  loadExchange() {
    const tables = createTables({ now: this.venue.now, today: dayOf(this.venue.now) });
    const rows = byTable((name) => this.rows(name));
    loadRows(tables, rows);
    const openRows = byTable((name) => rows[name].filter(tables[name].isOpen).reverse());
    return new Exchange(this.venue, copy(openRows));
  }
}
