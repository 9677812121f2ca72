import { readFileSync } from 'node:fs';
import { crc32, deflateRawSync } from 'node:zlib';
import writeWorkbook from 'write-excel-file/node';
import { describe as describeRemark, Refusal } from '../../../src/cli/import/faults.ts';
import { AUCTION_COLUMNS } from '../../../src/cli/import/kinds/auction-rows.ts';
import { PRICES } from '../../../src/cli/import/kinds/prices.ts';
import { TRADE_COLUMNS } from '../../../src/cli/import/kinds/trade-columns.ts';
import { readTable } from '../../../src/cli/import/table.ts';
import { toPrice } from '../../../src/exchange/values/price.ts';

const COLUMNS = { trades: TRADE_COLUMNS, prices: PRICES.columns, auctions: AUCTION_COLUMNS };

export const KINDS = Object.keys(COLUMNS);
export const exampleUrl = (kind) => new URL(`../../../examples/import/${kind}.csv`, import.meta.url);
export const example = (kind) => readFileSync(exampleUrl(kind), 'utf8');

/** The contracts that the venue of these tests lists. It does not know A and B. */
const YARDSTICKS = [
  { id: 'GAS', tickSize: toPrice('0.005'), reference: toPrice('33') },
  { id: 'NEW-GAS', tickSize: toPrice('0.005'), reference: null },
  { id: 'NEW-POWER', tickSize: toPrice('0.01'), reference: null },
  { id: 'DEAR', tickSize: toPrice('0.005'), reference: toPrice('1200') },
];
const findYardstick = async (instrument) => YARDSTICKS.find(({ id }) => id === instrument);

export const read = (kind, content, flags = {}) => readTable(Buffer.from(content), COLUMNS[kind], flags, findYardstick);

/** The values of a file, wherever its rows stand. */
export async function valuesOf(...file) {
  return (await read(...file)).rows.map((values) => ({ ...values, row: undefined }));
}

/** The messages for a file that must be refused. */
export async function faultsOf(...file) {
  const outcome = await read(...file).catch((error) => error);
  if (!(outcome instanceof Refusal))
    throw new Error(`It was not refused: ${JSON.stringify(outcome)}`, { cause: outcome });
  return outcome.faults.map(describeRemark);
}

/** The cells of a CSV text that has no quotation marks. */
export function gridOf(text) {
  return text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
}

/** As a German Excel saves it. */
export function european(text) {
  return text
    .replaceAll(',', ';')
    .replace(/(\d)\.(\d)/g, '$1,$2')
    .replace(/(?<=;)(\d{4})-(\d\d)-(\d\d)/g, '$3.$2.$1')
    .replace(/(?<=;)\d{4,}(?=;)/g, (digits) => Number(digits).toLocaleString('de-DE'))
    .replaceAll('\n', '\r\n');
}

/** The workbook that a spreadsheet makes of a CSV text: numbers, dates and times become such cells. */
export function workbookOf(text) {
  const typed = (cell) => {
    if (/^[\d.]+$/.test(cell)) return Number(cell);
    if (/^\d{4}-\d\d-\d\d$/.test(cell)) return { value: new Date(cell), type: Date, format: 'dd.mm.yyyy' };
    if (/^\d\d:00$/.test(cell)) return { value: Number(cell.slice(0, 2)) / 24, type: Number, format: 'hh:mm' };
    return cell || null;
  };
  return writeWorkbook(gridOf(text).map((cells) => cells.map(typed))).toBuffer();
}

/** A date cell, for `rawWorkbook`. */
export const serial = (days) => ({ attributes: 's="1"', xml: `<v>${days}</v>` });
export const number = (digits) => ({ xml: `<v>${digits}</v>` });

/** A workbook written out by hand, for what `workbookOf` cannot make. A cell is a text or `{ attributes, xml }`. */
export function rawWorkbook(sheets, { properties = '', declaredSize } = {}) {
  const names = Object.keys(sheets);
  const relation = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const each = (make) => names.map(make).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${relation}"><workbookPr ${properties}/><sheets>${each(
      (name, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="r${index}"/>`,
    )}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(
      (_, index) => `<Relationship Id="r${index}" Type="${relation}/worksheet" Target="sheet${index}.xml"/>`,
    )}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    ...Object.fromEntries(names.map((name, index) => [`xl/sheet${index}.xml`, sheetXml(sheets[name])])),
  };
  return zip(parts, declaredSize);
}

function sheetXml(rows) {
  const cellXml = (cell, address) => {
    const { attributes = '', xml } = cell.xml ? cell : { attributes: 't="inlineStr"', xml: `<is><t>${cell}</t></is>` };
    return `<c r="${address}" ${attributes}>${xml}</c>`;
  };
  const rowXml = (cells, index) =>
    typeof cells === 'string'
      ? cells
      : `<row r="${index + 1}">${cells.map((cell, at) => cellXml(cell, 'ABCDEFGH'[at] + (index + 1))).join('')}</row>`;
  return `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`;
}

/** `declaredSize` replaces the true size of each part. */
export function zip(parts, declaredSize) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const [deflated, bodies, directory] = [8 << 16, [], []];
  let offset = 0;
  for (const [name, text] of Object.entries(parts)) {
    const [packed, path] = [deflateRawSync(text), Buffer.from(name)];
    const size = declaredSize ?? Buffer.byteLength(text);
    const shared = words(deflated, 0, crc32(text), packed.length, size, path.length);
    const version = Buffer.from([20, 0]);
    directory.push(words(0x02014b50), version, version, shared, Buffer.alloc(10), words(offset), path);
    bodies.push(words(0x04034b50), version, shared, path, packed);
    offset += 30 + path.length + packed.length;
  }
  const listing = Buffer.concat(directory);
  const end = words(0x06054b50, 0, Object.keys(parts).length * 0x10001, listing.length, offset);
  return Buffer.concat([...bodies, listing, end, Buffer.alloc(2)]);
}
