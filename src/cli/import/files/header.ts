import { quoted } from '../../../exchange/rejection.ts';
import { refusal, refuseIfAny, type Remark } from '../faults.ts';
import { IMPORT_LIMITS } from '../limits.ts';
import type { Column, Columns } from '../values/columns.ts';
import { columnLetters, isFilled, type Cell, type SheetRow } from '../sheet.ts';

export interface Heading {
  readonly key: string;
  readonly column: Column<unknown>;
  readonly index: number;
  /** Such as `D (Price)`. */
  readonly label: string;
}

/** So many known names make a row the header, whatever it lacks. */
export const LEAST_HEADINGS = 2;

/** `opensAt` is the column `opens at`. */
export function titleOf(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** Case, spaces and punctuation make no difference to a name. */
function fold(name: Cell | undefined): string {
  return typeof name === 'string' ? name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '') : '';
}

/** The first of the rows at the top that name the most columns. */
export function findHeader(rows: readonly SheetRow[], columns: Columns): { position: number; score: number } {
  const scores = rows
    .slice(0, IMPORT_LIMITS.rowsAboveHeader + 1)
    .map((row) => new Set(headingsOf(row, columns).map(({ key }) => key)).size);
  const score = Math.max(0, ...scores);
  return { position: scores.indexOf(score), score };
}

/** Divides a sheet at its header. `notes` name the columns that are left unread. */
export function readHeader(rows: readonly SheetRow[], columns: Columns) {
  const { position, score } = findHeader(rows, columns);
  const header = rows[position];
  const needed = Object.keys(columns).filter((key) => !columns[key]?.isOptional);
  if (header === undefined) throw refusal('The file is empty.');
  if (score < LEAST_HEADINGS)
    throw refusal(`There is no header row. It needs the columns ${needed.map(titleOf).join(', ')}.`);

  const { row, cells } = header;
  const headings = headingsOf(header, columns);
  const absent = Object.keys(columns).filter((key) => !headings.some((heading) => heading.key === key));
  const faults: Remark[] = [];
  const notes: Remark[] = [];
  for (const key of absent.filter((each) => needed.includes(each)))
    faults.push({ row, text: `The header has no column "${titleOf(key)}".` });
  cells.forEach((name, index) => {
    const place = { row, column: columnLetters(index) };
    const key = headings.find((heading) => heading.index === index)?.key;
    const first = headings.find((heading) => heading.key === key);
    if (first && first.index < index) faults.push({ ...place, text: `It means the same as column ${first.label}.` });
    if (first || typeof name !== 'string' || name === '') return;
    // To pass over a misspelt optional column would be to book something else than the file says.
    const meant = absent.find((each) => resembles(fold(name), fold(each)));
    if (meant === undefined) notes.push({ ...place, text: `${quoted(name)} is not read.` });
    else faults.push({ ...place, text: `${quoted(name)} looks like "${titleOf(meant)}". Call it that, or remove it.` });
  });
  // Sorting a sheet can carry its header down among the rows.
  const isData = (above: SheetRow): boolean =>
    headings.every(({ column, index }) => column.isOptional || isFilled(above.cells[index]));
  for (const above of rows.slice(0, position).filter(isData))
    faults.push({ row: above.row, text: `This looks like data, but stands above the header in row ${row}.` });
  refuseIfAny(faults);

  const isHeaderAgain = (below: SheetRow): boolean =>
    headings.every(({ index }) => fold(below.cells[index]) === fold(cells[index]));
  return { header, headings, notes, body: rows.slice(position + 1).filter((below) => !isHeaderAgain(below)) };
}

function headingsOf({ cells }: SheetRow, columns: Columns): Heading[] {
  const byName = new Map(
    Object.entries(columns).flatMap(([key, column]) =>
      [key, ...column.aliases].map((name) => [fold(name), { key, column }] as const),
    ),
  );
  return cells.flatMap((name, index) => {
    const known = byName.get(fold(name));
    if (known === undefined || typeof name !== 'string') return [];
    return [{ ...known, index, label: `${columnLetters(index)} (${name.replace(/\s+/g, ' ').slice(0, 40)})` }];
  });
}

/** The name with something added, such as a unit, or with a slip of the finger in one place. */
function resembles(name: string, known: string): boolean {
  if (name.startsWith(known)) return true;
  let [head, tail] = [0, 0];
  while (head < known.length && name[head] === known[head]) head++;
  while (tail < known.length - head && name.at(-1 - tail) === known.at(-1 - tail)) tail++;
  return Math.max(name.length, known.length) - head - tail <= (known.length > 5 ? 2 : 1);
}
