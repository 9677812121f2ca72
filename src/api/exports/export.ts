import { stringify } from 'csv-stringify/sync';
import type { UserRole } from '../../exchange/records/user.ts';
import type { Context } from '../context.ts';
import type { Filter } from './filter.ts';

/** A file that is sent as it is read, so that its size does not matter. */
export interface Export {
  readonly roles: readonly UserRole[];
  readonly contentType: string;
  /** Left out: days, an instrument and a member. */
  readonly filters?: readonly (keyof Filter)[];
  /** Whatever it throws before its first piece is answered as an error. */
  write(filter: Filter, context: Context): AsyncIterable<string>;
}

export const CSV = 'text/csv; charset=utf-8';

const ROWS_PER_READ = 1000;

/** Reads a table in the order of its ids, a page at a time. */
export async function* pagesOf<T extends { readonly id: number }>(
  read: (page: { readonly after: number; readonly take: number }) => Promise<readonly T[]>,
): AsyncGenerator<readonly T[]> {
  for (let after: number | undefined = 0; after !== undefined;) {
    const rows: readonly T[] = await read({ after, take: ROWS_PER_READ });
    if (rows.length > 0) yield rows;
    after = rows.length === ROWS_PER_READ ? rows.at(-1)?.id : undefined;
  }
}

export type Cell = string | number | boolean | null | undefined;
export type Columns<Row> = Readonly<Record<string, (row: Row) => Cell>>;

/** The byte-order mark is what makes a spreadsheet read the file as UTF-8. */
export async function* csv<Row>(columns: Columns<Row>, pages: AsyncIterable<readonly Row[]>): AsyncGenerator<string> {
  const lines = (rows: readonly Cell[][]): string =>
    stringify(
      rows.map((cells) => cells.map(asText)),
      { record_delimiter: 'windows', quoted_match: /[\r\n;]/ },
    );
  let header = `\uFEFF${lines([Object.keys(columns)])}`;
  for await (const rows of pages) {
    yield header + lines(rows.map((row) => Object.values(columns).map((cell) => cell(row))));
    header = '';
  }
  if (header) yield header;
}

const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;
const FORMULA_AT_START = /^[\s\p{C}]*[=+\-@＝＋－＠]|^[\t\r]/u;
/** A spreadsheet that splits at another sign than the comma heeds no quotation marks, so a cell may begin after one. */
const FORMULA_AFTER_SEPARATOR = /(?<=[,;|\t\r\n][\s\p{C}"]*)[=+\-@＝＋－＠]/gu;

/** A spreadsheet would run a text that begins like a formula. A negative number is none, and stays a number. */
function asText(cell: Cell): string {
  const text = String(cell ?? '');
  if (NEGATIVE_NUMBER.test(text)) return text;
  const guarded = text.replace(FORMULA_AFTER_SEPARATOR, "'$&");
  return FORMULA_AT_START.test(guarded) ? `'${guarded}` : guarded;
}
