import type pg from 'pg';
import type { Event } from '../../exchange/records/events.ts';
import type { Records } from '../../exchange/state/tables.ts';
import { mappings } from '../tables/mappings.ts';
import type { Discrepancy } from './discrepancy.ts';

/** The tables whose every change is an event that holds the whole record. Their ids rise in the journal's order. */
type Journaled = 'orders' | 'trades' | 'fills' | 'ledger';

interface Difference {
  readonly id: string;
  readonly isStored: boolean;
  readonly columns: readonly string[];
}

const LEAST_ID = '-9223372036854775808';
const GREATEST_ID = '9223372036854775807';

// The records become rows just as they do in a turn, so Postgres compares every column, in its own type.
const differences = (table: Journaled): string => `
  SELECT id, stored.id IS NOT NULL AS "isStored",
    ARRAY(SELECT key FROM jsonb_each(to_jsonb(stored)) WHERE value <> to_jsonb(journaled) -> key ORDER BY key) AS columns
  FROM json_populate_recordset(NULL::${table}, $1) AS journaled
  FULL JOIN (SELECT * FROM ${table} WHERE id = ANY($2) OR id BETWEEN $3 AND $4) AS stored USING (id)
  WHERE stored IS DISTINCT FROM journaled`;

/**
 * Compares a table with the journal, a stretch of the journal at a time. A row that differs from the journal so far
 * is in doubt until a later event decides it, so memory holds what was open at that point, and not the history.
 */
class Reconciliation<T extends Journaled> {
  readonly #doubts = new Map<string, Discrepancy>();
  /** Every row with a lesser id has been looked at. */
  #nextId: number | undefined;

  constructor(
    private readonly client: pg.ClientBase,
    private readonly table: T,
    private readonly noun: string,
    private readonly recordIn: (event: Event) => Records[T] | false,
  ) {}

  async compare(events: readonly Event[]): Promise<void> {
    const found = events.map(this.recordIn).filter((record) => record !== false);
    if (found.length === 0) return;
    const latest = new Map(found.map((record) => [String(record.id), record]));
    const highestId = found.reduce((highest, { id }) => Math.max(highest, id), 0);
    await this.#compare(latest, highestId);
    this.#nextId = Math.max(this.#nextId ?? 0, highestId + 1);
  }

  /** What is still in doubt at the end of the journal, and the rows beyond its last id. */
  async finish(): Promise<Discrepancy[]> {
    await this.#compare(new Map(), GREATEST_ID);
    return [...this.#doubts.values()];
  }

  async #compare(latest: ReadonlyMap<string, Records[T]>, upToId: number | string): Promise<void> {
    const ids = [...latest.keys()];
    const values = [mappings[this.table].write([...latest.values()]), ids, this.#nextId ?? LEAST_ID, upToId];
    const { rows } = await this.client.query<Difference>(differences(this.table), values);
    for (const id of ids) this.#doubts.delete(id);
    for (const row of rows) this.#doubts.set(row.id, this.#describe(row, latest.get(row.id)));
  }

  #describe({ id, isStored, columns }: Difference, record: Records[Journaled] | undefined): Discrepancy {
    const name = `The ${this.noun} ${id}`;
    if (record === undefined)
      return { kind: 'ROW_INSERTED', position: null, message: `${name} is in no sound entry of the journal.` };
    const position = 'position' in record ? record.position : record.id;
    const source = `the journal at position ${position}`;
    return isStored
      ? { kind: 'ROW_CHANGED', position, message: `${name} differs from ${source} in ${columns.join(', ')}.` }
      : { kind: 'ROW_MISSING', position, message: `${name} is in ${source}, but not in its table.` };
  }
}

export function reconciliations(client: pg.ClientBase) {
  return [
    new Reconciliation(client, 'orders', 'order', (event) => event.kind === 'OrderChanged' && event.order),
    new Reconciliation(client, 'trades', 'trade', (event) => event.kind === 'TradeChanged' && event.trade),
    new Reconciliation(client, 'fills', 'fill', (event) => event.kind === 'FillChanged' && event.fill),
    new Reconciliation(client, 'ledger', 'ledger entry', (event) => event.kind === 'PositionChanged' && event.entry),
  ];
}
