import { quoted } from '../../../exchange/values/rejection.ts';
import { refusal } from '../faults.ts';
import type { Sheet, SheetRow } from '../sheet.ts';
import { readCsv } from './csv.ts';
import { decode } from './encoding.ts';
import { findHeader, LEAST_HEADINGS } from './header.ts';
import type { Layout } from './layout.ts';
import { readXlsx } from './xlsx.ts';

export interface SourceFlags {
  readonly encoding?: string;
  readonly sheet?: string;
}

export interface Source {
  readonly rows: readonly SheetRow[];
  readonly delimiter?: string;
  /** Whether its code page is a guess. */
  readonly isAssumed?: boolean;
}

const ZIP = '504b0304';
const COMPOUND_FILE = 'd0cf11e0';

/** The bytes say what the format is, not the file's name. */
export async function readSource(bytes: Buffer, layout: Layout, flags: SourceFlags): Promise<Source> {
  const score = (rows: readonly SheetRow[]): number => findHeader(rows, layout).score;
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
