import { quoted } from '../../../exchange/values/rejection.ts';
import { refusal, refuseIfAny, type Remark } from '../faults.ts';
import { IMPORT_LIMITS } from '../limits.ts';
import { columnLetters, isFilled, textOf, type SheetRow } from '../sheet.ts';
import { fold, indexesOf, titleOf, wordsOf, type Heading, type Layout } from './layout.ts';

/** So many known names make a row the header, whatever it lacks. */
export const LEAST_HEADINGS = 2;

/** The first of the rows at the top that name the most terms. */
export function findHeader(rows: readonly SheetRow[], layout: Layout): { position: number; score: number } {
  const scores = rows.slice(0, IMPORT_LIMITS.rowsAboveHeader + 1).map((row) => {
    const terms = layout.headingsOf(row).filter(({ column }) => column.pattern === undefined);
    return new Set(terms.map(({ key }) => key)).size;
  });
  const score = Math.max(0, ...scores);
  return { position: scores.indexOf(score), score };
}

/** Divides a sheet at its header. `foreign` are the indexes of the columns that nothing accounts for. */
export function readHeader(rows: readonly SheetRow[], layout: Layout) {
  const { position, score } = findHeader(rows, layout);
  const header = rows[position];
  if (header === undefined) throw refusal('The file is empty.');
  if (score < LEAST_HEADINGS) throw refusal(explainNoHeader(rows, layout));

  const headings = layout.headingsOf(header);
  const known = new Set([...headings.map(({ index }) => index), ...layout.decidedIn(header)]);
  const foreign = [...header.cells.keys()].filter((index) => !known.has(index));
  const faults = [...checkHeadings(header, headings, layout), ...checkForeign(header, headings, foreign, layout)];
  // Sorting a sheet can carry its header down among the rows.
  const isData = (above: SheetRow): boolean =>
    headings.every(({ key, index }) => !layout.needed.includes(key) || isFilled(above.cells[index]));
  for (const above of rows.slice(0, position).filter(isData))
    faults.push({ row: above.row, text: `This looks like data, but stands above the header in row ${header.row}.` });
  refuseIfAny(faults);

  const isHeaderAgain = (below: SheetRow): boolean =>
    headings.every(({ index, name }) => fold(textOf(below.cells[index])) === fold(name));
  return { header, headings, foreign, body: rows.slice(position + 1).filter((below) => !isHeaderAgain(below)) };
}

function explainNoHeader(rows: readonly SheetRow[], { needed, named }: Layout): string {
  const most = IMPORT_LIMITS.rowsAboveHeader;
  const where = rows.length > most + 1 ? ` at the top, and at most ${most} filled rows may stand above one` : '';
  const names = needed.map((key) => named.get(key) ?? titleOf(key)).join(', ');
  return `There is no header row${where}. It needs the columns ${names}. Give other names with --column FIELD=HEADER.`;
}

function* checkHeadings(header: SheetRow, headings: readonly Heading[], layout: Layout): Generator<Remark> {
  const { row } = header;
  for (const key of new Set([...layout.needed, ...layout.named.keys()])) {
    if (headings.some((heading) => heading.key === key)) continue;
    const name = layout.named.get(key);
    const advice = `Name it with --column "${titleOf(key)}=HEADER"${key === 'instrument' ? ', or give --instrument' : ''}.`;
    yield { row, text: `The header has no column ${quoted(name ?? titleOf(key))}.${name ? '' : ` ${advice}`}` };
  }
  for (const [name] of layout.conditions) {
    const found = indexesOf(name, header).length;
    if (found !== 1) yield { row, text: `--where needs one column ${quoted(name)}, and the header has ${found}.` };
  }
  for (const { key, column, index, name } of headings) {
    const first = headings.find((heading) => heading.key === key);
    const isSecond = first !== undefined && first.index < index && column.pattern === undefined;
    const text = isSecond ? `It means the same as column ${first.label}.` : column.checkHeading?.(wordsOf(name));
    if (text !== undefined) yield { row, column: columnLetters(index), text };
  }
}

/** To pass over a misspelt optional column would be to book something else than the file says. */
function* checkForeign(
  { row, cells }: SheetRow,
  headings: readonly Heading[],
  foreign: readonly number[],
  { columns }: Layout,
): Generator<Remark> {
  const absent = Object.entries(columns).filter(
    ([key, { pattern }]) => pattern === undefined && !headings.some((heading) => heading.key === key),
  );
  for (const index of foreign) {
    const name = textOf(cells[index]);
    const [key, column] = absent.find(([each]) => resembles(fold(name), fold(each))) ?? [];
    if (key === undefined) continue;
    const advice = column?.checkHeading?.(wordsOf(name)) ?? 'If it is, name it with --column; if not, with --ignore.';
    yield { row, column: columnLetters(index), text: `${quoted(name)} looks like "${titleOf(key)}". ${advice}` };
  }
}

/** The name with something added, such as a unit, or with a slip of the finger in one place. */
function resembles(name: string, known: string): boolean {
  if (name.startsWith(known)) return true;
  let [head, tail] = [0, 0];
  while (head < known.length && name[head] === known[head]) head++;
  while (tail < known.length - head && name.at(-1 - tail) === known.at(-1 - tail)) tail++;
  return Math.max(name.length, known.length) - head - tail <= (known.length > 5 ? 2 : 1);
}
