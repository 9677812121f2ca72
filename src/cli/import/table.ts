import { quoted } from '../../exchange/rejection.ts';
import { refusal, refuseIfAny, Unreadable, type Remark } from './faults.ts';
import { readCsv } from './files/csv.ts';
import { ASSUMED_CODE_PAGE, beliesAssumption, decode } from './files/encoding.ts';
import { findHeader, LEAST_HEADINGS, readHeader, type Heading } from './files/header.ts';
import { columnLetters, isFilled, type Cell, type Sheet, type SheetRow } from './sheet.ts';
import { readXlsx } from './files/xlsx.ts';
import { IMPORT_LIMITS } from './limits.ts';
import type { Column, Columns, ValuesOf } from './values/columns.ts';
import { newConventions, type ConventionFlags, type Conventions } from './values/convention.ts';

export interface ReadFlags extends ConventionFlags {
  readonly encoding?: string;
  readonly sheet?: string;
}

export type Row<C extends Columns> = ValuesOf<C> & { readonly row: number };

/** A file whose every cell has been understood. */
export interface Table<C extends Columns> {
  readonly rows: readonly Row<C>[];
  /** How messages name each column that the file has. */
  readonly labels: Partial<Record<keyof C, string>>;
  readonly notes: readonly Remark[];
}

interface Source {
  readonly rows: readonly SheetRow[];
  readonly delimiter?: string;
  /** Whether its code page is a guess. */
  readonly isAssumed?: boolean;
}

const ASSUMPTION = {
  text: `The file is not Unicode, and is read as ${ASSUMED_CODE_PAGE}. If it is not, give --encoding.`,
};
const ZIP = '504b0304';
const COMPOUND_FILE = 'd0cf11e0';

/** Throws a `Refusal` with the faults of all cells. The bytes say what the format is, not the file's name. */
export async function readTable<C extends Columns>(bytes: Buffer, columns: C, flags: ReadFlags): Promise<Table<C>> {
  const source = await readSource(bytes, columns, flags);
  const { header, headings, body, notes } = readHeader(source.rows, columns);
  if (body.length > IMPORT_LIMITS.rows) throw refusal(`The file has more than ${IMPORT_LIMITS.rows} rows. Split it.`);

  const faults: Remark[] = [];
  const aligned = body.filter((row) => {
    const fault = checkWidth(row, header, source.delimiter);
    if (fault) faults.push(fault);
    return !fault;
  });
  const conventions = gatherEvidence(aligned, headings, flags);
  const rows = aligned.map(({ row, cells }) => {
    const values: Record<string, unknown> = { row };
    for (const { key, column, index, label } of headings) {
      const value = readCell(cells[index] ?? '', column, conventions, source);
      if (value instanceof Unreadable) faults.push({ row, column: label, text: value.cause });
      values[key] = value;
    }
    return values as Row<C>;
  });
  refuseIfAny(faults);
  const labels = Object.fromEntries(headings.map(({ key, label }) => [key, label])) as Table<C>['labels'];
  return { rows, labels, notes: source.isAssumed ? [ASSUMPTION, ...notes] : notes };
}

async function readSource(bytes: Buffer, columns: Columns, flags: ReadFlags): Promise<Source> {
  const score = (rows: readonly SheetRow[]): number => findHeader(rows, columns).score;
  const signature = bytes.toString('hex', 0, 4);
  if (signature === COMPOUND_FILE)
    throw refusal('The file is an old xls workbook, or has a password. Save it as xlsx or CSV, with none.');
  if (signature === ZIP) return { rows: chooseSheet(await readXlsx(bytes), flags.sheet, score) };
  if (flags.sheet !== undefined) throw refusal('--sheet is for workbooks, and the file is none.');
  const { text, isAssumed } = decode(bytes, flags.encoding);
  return { ...readCsv(text, score), isAssumed };
}

/** The sheet that is named, or else the only one with a header. */
function chooseSheet(sheets: readonly Sheet[], wanted: string | undefined, score: (rows: Sheet['rows']) => number) {
  const names = (some: readonly Sheet[]): string => some.map(({ name }) => quoted(name)).join(', ');
  if (wanted !== undefined) {
    const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (sheet === undefined) throw refusal(`There is no sheet ${quoted(wanted)}. The workbook has ${names(sheets)}.`);
    return sheet.rows;
  }
  const fitting = sheets.filter(({ rows }) => score(rows) >= LEAST_HEADINGS);
  if (fitting.length > 1) throw refusal(`The sheets ${names(fitting)} each have a header. Choose one with --sheet.`);
  return (fitting[0] ?? sheets.find(({ rows }) => rows.length > 0))?.rows ?? [];
}

/** An unquoted 80,25 among commas shifts the rest of its row, be it only an empty cell. A workbook cannot shift. */
function checkWidth({ row, cells }: SheetRow, header: SheetRow, delimiter: string | undefined): Remark | undefined {
  const width = header.cells.findLastIndex(isFilled) + 1;
  const isShifted = cells.slice(width).some(isFilled) || (delimiter === ',' && cells.length > header.cells.length);
  if (delimiter === undefined || !isShifted) return undefined;
  const text = `The row has more cells than the header. Put a value that holds ${quoted(delimiter)} in quotation marks.`;
  return { row, column: columnLetters(width), text };
}

function gatherEvidence(rows: readonly SheetRow[], headings: readonly Heading[], flags: ReadFlags): Conventions {
  const conventions = newConventions(flags);
  for (const { row, cells } of rows) {
    for (const { column, index } of headings) {
      const cell = cells[index];
      if (typeof cell === 'string') column.witness?.(cell, row, conventions);
    }
  }
  return conventions;
}

function readCell(cell: Cell, column: Column<unknown>, conventions: Conventions, { isAssumed }: Source): unknown {
  if (cell instanceof Unreadable) return cell;
  if (cell === '') return column.isOptional ? undefined : new Unreadable('The cell is empty.');
  if (isAssumed && typeof cell === 'string' && beliesAssumption(cell))
    return new Unreadable(
      `${quoted(cell)} does not look like ${ASSUMED_CODE_PAGE}. Give the code page with --encoding.`,
    );
  return column.read(cell, conventions);
}
