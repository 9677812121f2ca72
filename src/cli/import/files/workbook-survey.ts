import { refusal, Unreadable } from '../faults.ts';
import { IMPORT_LIMITS } from '../limits.ts';
import { columnIndex } from './sheet.ts';

// read-excel-file has no limits, pads every row to the widest, and shows an error or an uncalculated formula as an
// empty cell, which for a reserve price would mean "none". So the workbook is surveyed before it is read.

export interface Flaw {
  readonly row: number;
  readonly index: number;
  readonly cell: Unreadable;
}

export interface Survey {
  /** For each sheet, in the workbook's order. */
  readonly flaws: readonly (readonly Flaw[])[];
  /** The library knows the 1904 date system by `1` alone; LibreOffice writes `true`. */
  readonly isMisdated: boolean;
}

const ROW_OR_CELL = /<(?:[\w.-]+:)?(row|c)(?=[\s/>])([^<>]*)>/g;
const CELL_END = /<\/(?:[\w.-]+:)?c\s*>|<(?:[\w.-]+:)?(?:c|row)[\s/>]|$/g;
const VALUE = /<(?:[\w.-]+:)?v(?:\s[^<>]*)?>([^<]*)/;
const FORMULA = /<(?:[\w.-]+:)?f[\s/>]/;
const ADDRESS = /^([A-Z]{1,3})(\d+)$/;
const ATTRIBUTE = /\s(?:[\w.-]+:)?(\w+)\s*=\s*(["'])(.*?)\2/g;
const MAX_SHEETS = 1000;

export function survey(parts: ReadonlyMap<string, string>): Survey {
  const workbook = parts.get('xl/workbook.xml');
  if (workbook === undefined) throw refusal('The file is a zip archive, but no xlsx workbook. Save it as xlsx or CSV.');
  const relations = elements(parts.get('xl/_rels/workbook.xml.rels') ?? '', 'Relationship');
  const targets = new Map(relations.map(({ Id, Target }) => [Id, Target]));
  const paths = elements(workbook, 'sheet').map(({ id }) => `xl/${targets.get(id) ?? ''}`.replace(/^xl\/\//, ''));
  if (paths.length > MAX_SHEETS) throw refusal(`The workbook has more than ${MAX_SHEETS} sheets.`);
  if (new Set(paths).size < paths.length) throw new Error('two of its sheets are one part');
  const sheets = paths.map((path) => surveySheet(parts.get(path) ?? ''));
  if (sheets.reduce((sum, { cells }) => sum + cells, 0) > IMPORT_LIMITS.cells) {
    throw refusal(`The workbook spans more than ${IMPORT_LIMITS.cells} cells. Delete what lies outside the table.`);
  }
  const isMisdated = elements(workbook, 'workbookPr').some(({ date1904 }) => date1904 === 'true');
  return { flaws: sheets.map(({ flaws }) => flaws), isMisdated };
}

function surveySheet(xml: string): { cells: number; flaws: Flaw[] } {
  const flaws: Flaw[] = [];
  let [row, lastFilledRow, width] = [0, 0, 0];
  for (const { 0: whole, 1: name, 2: tag = '', index: at } of xml.matchAll(ROW_OR_CELL)) {
    const { r: address, t: type } = attributesOf(tag);
    const [, letters = '', digits] = ADDRESS.exec(address ?? '') ?? [];
    row = Math.max(row, Number(name === 'row' ? (address ?? row + 1) : digits));
    if (!(row <= IMPORT_LIMITS.lastRow)) throw new Error('a row or cell has no proper address');
    if (name === 'row' || tag.endsWith('/')) continue;
    CELL_END.lastIndex = at + whole.length;
    const cause = flawIn(xml.slice(at + whole.length, CELL_END.exec(xml)?.index), type);
    if (cause) flaws.push({ row, index: columnIndex(letters), cell: new Unreadable(cause) });
    lastFilledRow = Math.max(lastFilledRow, row);
    width = Math.max(width, columnIndex(letters) + 1);
  }
  // An empty row that is only formatted still takes memory.
  return { cells: Math.max(lastFilledRow * width, row), flaws };
}

function flawIn(content: string, type: string | undefined): string | undefined {
  const value = VALUE.exec(content)?.[1];
  if (type === 'e') return `The cell holds the error ${value?.slice(0, 20) ?? ''}.`;
  // A formula may well come to the empty text.
  if (value || type === 'str' || type === 'inlineStr' || !FORMULA.test(content)) return undefined;
  return 'The formula has never been calculated. Open the workbook and save it.';
}

function elements(xml: string, name: string): Partial<Record<string, string>>[] {
  return [...xml.matchAll(new RegExp(String.raw`<(?:[\w.-]+:)?${name}\s[^<]*`, 'g'))].map(([tag]) => attributesOf(tag));
}

function attributesOf(tag: string): Partial<Record<string, string>> {
  return Object.fromEntries([...tag.matchAll(ATTRIBUTE)].map(([, name = '', , value]) => [name, value]));
}
