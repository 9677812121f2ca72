import type { Decimal } from 'decimal.js';
import type { DecimalText } from '../../exchange/values/money.ts';
import { formatPrice, toPrice, type Price } from '../../exchange/values/price.ts';
import { formatInstant, type Day, type Instant } from '../../exchange/values/time.ts';

/** Converts between a record's field and its column. Nulls pass by. */
interface Codec<Field, Column> {
  read(column: Column): Field;
  /** Left out where the field's own JSON is what Postgres wants. */
  write?(field: Field): string;
}

type Numeric = Pick<Decimal, 'toFixed'>;

export const integer: Codec<number, bigint> = { read: Number };
export const integers: Codec<readonly number[], bigint[]> = { read: (column) => column.map(Number) };
export const price: Codec<Price, Numeric> = { read: (column) => toPrice(column.toFixed()), write: formatPrice };
export const decimal: Codec<DecimalText, Numeric> = { read: (column) => column.toFixed() };
export const instant: Codec<Instant, Date> = { read: (column) => column.getTime(), write: formatInstant };
export const day: Codec<Day, Date> = { read: (column) => column.toISOString().slice(0, 10) };

/** Only the sequencer writes these columns, so they hold what it wrote. */
export function json<Field>(): Codec<Field, unknown> {
  return { read: (column) => column as Field };
}

/** The compiler asks for a codec wherever a column's type is not the field's. */
type Codecs<Item, Row extends Record<keyof Item, unknown>> = {
  readonly [K in keyof Item as Row[K] extends Item[K] ? never : K]: Codec<NonNullable<Item[K]>, NonNullable<Row[K]>>;
};

/** How a kind of record lies in its table. Fields and columns have the same names. */
export class Mapping<Item extends object, Row extends Record<keyof Item, unknown>> {
  /** Inserts or updates the rows in `$1`, which is the text of `write`. */
  readonly upsert: string;
  readonly #codecs: [string, Codec<unknown, unknown>][];
  readonly #columns: [keyof Item & string, Codec<unknown, unknown> | undefined][];

  constructor(
    table: string,
    columns: NoInfer<Record<keyof Item | keyof Row, keyof Item & string>>,
    key: NoInfer<readonly (keyof Item & string)[]>,
    codecs: NoInfer<Codecs<Item, Row>>,
  ) {
    const list = (names: readonly string[], prefix = ''): string =>
      names.map((name) => `${prefix}"${name}"`).join(', ');
    const names = Object.values<keyof Item & string>(columns);
    const rest = names.filter((column) => !key.includes(column));
    this.upsert = `
      INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)
      ON CONFLICT (${list(key)}) DO UPDATE SET (${list(rest)}) = ROW(${list(rest, 'EXCLUDED.')})`;
    this.#codecs = Object.entries(codecs);
    const codecByName = new Map(this.#codecs);
    this.#columns = names.map((name) => [name, codecByName.get(name)]);
  }

  readonly read = (row: Row): Item => {
    const item: Record<string, unknown> = { ...row };
    for (const [name, codec] of this.#codecs) if (item[name] !== null) item[name] = codec.read(item[name]);
    return item as Item;
  };

  write(items: readonly Item[]): string {
    return JSON.stringify(items.map((item) => this.#toRow(item)));
  }

  /** Nulls are left out, which Postgres reads as null too, and faster. */
  #toRow(item: Item): object {
    const row: Record<string, unknown> = {};
    for (const [name, codec] of this.#columns) {
      const value = item[name];
      if (value !== null) row[name] = codec?.write ? codec.write(value) : value;
    }
    return row;
  }
}
