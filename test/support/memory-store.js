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

  /** Every row, by table and key. */
  get contents() {
    return byTable((name) => Object.fromEntries(this.#tables[name]));
  }

  recallFor(exchange, commands) {
    const lookups = exchange.missing(commands);
    for (const lookup of lookups) {
      const found = this.rows(lookup.table).filter((row) => lookup.values.includes(row[lookup.field]));
      lookups.push(...exchange.recall(lookup, { [lookup.table]: copy(found).reverse() }));
    }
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
