import { CsvError, parse, type InfoRecord } from 'csv-parse/sync';
import { refusal, Refusal, type Place } from '../faults.ts';
import { IMPORT_LIMITS } from '../limits.ts';
import { columnLetters, isFilled, tidy, type SheetRow } from '../sheet.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const NO_VALUE = new Set(Buffer.from(`${DELIMITERS.join('')} \r\n`));
/** Excel takes such a first line as an instruction, and gives it no row number. */
const DECLARATION = /^"?sep=(.)"?[^\S\r\n]*(?:\r\n|\r|\n)/i;
/** How exports keep a spreadsheet from turning `007` into 7. */
const GUARDED_TEXT = /^="([^"]*)"$/;
const MOST_ROWS = IMPORT_LIMITS.rowsAboveHeader + 1 + IMPORT_LIMITS.rows;
const MAX_ROW_LENGTH = 100_000;
const OPEN_QUOTE = 'A quotation mark opens here, and is not closed where the cell ends.';

/** The delimiter is the one under which the first rows get the best `score`. */
export function readCsv(whole: string, score: (rows: readonly SheetRow[]) => number) {
  const [declaration = '', declared] = DECLARATION.exec(whole) ?? [];
  const text = withoutEmptyTail(Buffer.from(whole.slice(declaration.length)));
  const top = text.subarray(0, 2 * MAX_ROW_LENGTH);
  const scores = DELIMITERS.map((each) => score(split(top, each, IMPORT_LIMITS.rowsAboveHeader + 1).rows));
  const delimiter = declared ?? DELIMITERS[scores.indexOf(Math.max(...scores))] ?? ',';
  // One row too many is enough to refuse the file.
  const { rows, fault } = split(text, delimiter, MOST_ROWS + 1);
  if (fault) throw fault;
  return { rows, delimiter };
}

/** A spreadsheet may save a million rows of delimiters below its table, and the parser is slow to pass them. */
function withoutEmptyTail(text: Buffer): Buffer {
  const lastValue = text.findLastIndex((byte) => !NO_VALUE.has(byte));
  const lineEnd = text.indexOf('\n', lastValue + 1);
  return lineEnd === -1 ? text : text.subarray(0, lineEnd + 1);
}

/** Up to `most` rows, or those before a fault. A line break within quotes begins no row. */
function split(text: Buffer, delimiter: string, most: number): { rows: SheetRow[]; fault?: Refusal } {
  const rows: SheetRow[] = [];
  const enough = new Error('Enough rows have been read.');
  let records = 0;
  const take = (fields: string[], { empty_lines: emptyLines }: InfoRecord): null => {
    const row = ++records + emptyLines;
    if (row > IMPORT_LIMITS.lastRow) throw refusal(`The file goes on beyond row ${IMPORT_LIMITS.lastRow}.`);
    // The parser leaves a stray quotation mark in place. One that runs over lines has swallowed rows.
    const stray = fields.findIndex((field) => field.startsWith('"') && /[\r\n]/.test(field));
    if (stray >= 0) throw refusal(OPEN_QUOTE, { row, column: columnLetters(stray) });
    const cells = fields.map((field) => tidy(field.replace(GUARDED_TEXT, '$1')));
    if (cells.some(isFilled) && rows.push({ row, cells }) === most) throw enough;
    return null;
  };
  try {
    parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      max_record_size: MAX_ROW_LENGTH,
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
      on_record: take,
    });
  } catch (error) {
    if (error instanceof Refusal) return { rows, fault: error };
    if (error instanceof CsvError) return { rows, fault: explain(error, records) };
    if (error !== enough) throw error;
  }
  return { rows };
}

function explain({ code, message, index, empty_lines: emptyLines }: CsvError, records: number): Refusal {
  const place: Place = { row: records + Number(emptyLines) + 1, column: columnLetters(Number(index)) };
  if (code.includes('QUOTE')) return refusal(OPEN_QUOTE, place);
  if (code !== 'CSV_MAX_RECORD_SIZE') return refusal(message, place);
  return refusal(`The row has more than ${MAX_ROW_LENGTH} characters. Is a quotation mark left open?`, place);
}
