import type { Unreadable } from './faults.ts';

/** A workbook's number, in the digits that the file has for it. */
export class NumberCell {
  constructor(readonly digits: string) {}
}

/** A workbook's date and time, which know no zone: `2027-06-01 09:00:00`, or either half alone. */
export class DateCell {
  constructor(readonly text: string) {}
}

/** Text is trimmed, and an empty cell is the empty text. */
export type Cell = string | NumberCell | DateCell | Unreadable;

/** A cell that holds a value. */
export type Filled = Exclude<Cell, Unreadable>;

/** A row that is not empty. */
export interface SheetRow {
  readonly row: number;
  readonly cells: readonly Cell[];
}

export interface Sheet {
  readonly name: string;
  readonly rows: readonly SheetRow[];
}

const BLANK = /[\s\u200b\u2060]/;

export function tidy(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && BLANK.test(text.charAt(start))) start++;
  while (start < end && BLANK.test(text.charAt(end - 1))) end--;
  return text.slice(start, end).normalize();
}

export function isFilled(cell: Cell | undefined): boolean {
  return cell !== undefined && cell !== '';
}

/** As the file has it, with no regard to what it means. */
export function textOf(cell: Cell | undefined): string {
  if (cell instanceof NumberCell) return cell.digits;
  if (cell instanceof DateCell) return cell.text;
  return typeof cell === 'string' ? cell : '';
}

/** A for 0, AA for 26. */
export function columnLetters(index: number): string {
  return (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

export function columnIndex(letters: string): number {
  return Buffer.from(letters).reduce((sum, code) => sum * 26 + code - 64, 0) - 1;
}
