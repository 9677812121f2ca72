import { refusal, Unreadable } from '../faults.ts';
import { IMPORT_LIMITS } from '../limits.ts';
import { columnIndex, isFilled, NumberCell, tidy, type Cell, type SheetRow } from '../sheet.ts';
import { dateCell, isoDateCell } from './xlsx-dates.ts';
import { RichText, unescaped } from './xlsx-text.ts';
import { walkXml, type Attributes } from './xml.ts';

/** What the sheets of a workbook share. */
export interface Workbook {
  readonly texts: readonly string[];
  readonly dateStyles: readonly boolean[];
  readonly countsFrom1904: boolean;
}

interface StoredCell {
  readonly type: string;
  readonly style: number;
  value: string;
  hasFormula: boolean;
}

const ADDRESS = /^([A-Z]{1,3})(\d+)$/;

/** The rows that are not empty, and their `span` of rows times columns. A row or cell may leave its address out. */
export function readSheet(xml: string, workbook: Workbook, mostCells: number): { rows: SheetRow[]; span: number } {
  const rows: SheetRow[] = [];
  const inline = new RichText();
  let [row, index, width, span] = [0, -1, 0, 0];
  let cells: Cell[] = [];
  let stored: StoredCell | undefined;

  const open = (name: string, { r: address, t: type = 'n', s: style = '0' }: Attributes): void => {
    if (name === 'row') {
      row = following(row, address === undefined ? row + 1 : Number(address));
      [cells, index] = [[], -1];
    } else if (name === 'c') {
      const [, letters = '', digits] = ADDRESS.exec(address ?? '') ?? [];
      if (index < 0 && Number(digits) > row) row = following(row, Number(digits));
      index = following(index, address === undefined ? index + 1 : columnIndex(letters));
      stored = { type, style: Number(style), value: '', hasFormula: false };
    }
  };
  const place = (cell: Cell): void => {
    width = Math.max(width, index + 1);
    span = row * width;
    if (span > mostCells)
      throw refusal(`The workbook spans more than ${IMPORT_LIMITS.cells} cells. Delete what lies outside the table.`);
    if (cells.length === 0) rows.push({ row, cells });
    while (cells.length < index) cells.push('');
    cells.push(cell);
  };
  const close = (name: string, text: string): void => {
    if (stored === undefined) return;
    if (name === 'v') stored.value = text;
    else if (name === 'is') stored.value = inline.take();
    else if (name === 'f') stored.hasFormula = true;
    else if (name !== 'c') inline.close(name, text);
    else {
      const cell = cellOf(stored, workbook);
      if (isFilled(cell)) place(cell);
      stored = undefined;
    }
  };
  walkXml(xml, { open, close });
  return { rows, span };
}

function following(last: number, next: number): number {
  if (Number.isInteger(next) && next > last && next <= IMPORT_LIMITS.lastRow) return next;
  throw new Error('a row or cell has no proper address');
}

/** An error or an uncalculated formula must not pass for an empty cell, which for a reserve price means "none". */
function cellOf({ type, style, value, hasFormula }: StoredCell, workbook: Workbook): Cell {
  if (type === 'e') return new Unreadable(`The cell holds the error ${value.slice(0, 20)}.`);
  // A formula may well come to the empty text.
  if (type === 'str') return tidy(unescaped(value));
  if (type === 'inlineStr') return tidy(value);
  const content = value.trim();
  if (content === '')
    return hasFormula ? new Unreadable('The formula has never been calculated. Open the workbook and save it.') : '';
  switch (type) {
    case 'n':
      return workbook.dateStyles[style] ? dateCell(Number(content), workbook.countsFrom1904) : new NumberCell(content);
    case 's':
      return workbook.texts[Number(content)] ?? damaged('a cell names a text that is not there');
    case 'b':
      return String(content === '1' || content === 'true');
    case 'd':
      return isoDateCell(content);
    default:
      return damaged('a cell is of no known type');
  }
}

function damaged(cause: string): never {
  throw new Error(cause);
}
