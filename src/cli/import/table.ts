import { quoted } from '../../exchange/values/rejection.ts';
import { count } from '../wording.ts';
import { CellFaults, refusal, refuseIfAny, Unreadable, type Remark } from './faults.ts';
import { ASSUMED_CODE_PAGE, beliesAssumption } from './files/encoding.ts';
import { readHeader } from './files/header.ts';
import { labelOf, Layout, type Heading, type LayoutFlags } from './files/layout.ts';
import { checkWidth, selectRows } from './files/rows.ts';
import { readSource, type Source, type SourceFlags } from './files/source.ts';
import { IMPORT_LIMITS } from './limits.ts';
import { columnLetters, isFilled, textOf, type Cell, type SheetRow } from './sheet.ts';
import type { Column, Columns, ValuesOf } from './values/columns.ts';
import { newConventions, type ConventionFlags, type Conventions } from './values/convention.ts';
import { checkNotFallen } from './values/qualifiers.ts';
import type { Yardstick } from './values/yardstick.ts';

export type ReadFlags = SourceFlags & LayoutFlags & ConventionFlags;
export type Row<C extends Columns> = ValuesOf<C> & { readonly row: number };

/** Asks the venue, so it is called only where the file leaves a doubt. */
export type FindYardstick = (instrument: string) => Promise<Yardstick | undefined>;

/** A file whose every cell has been understood. */
export interface Table<C extends Columns> {
  readonly rows: readonly Row<C>[];
  /** How messages name each column that the file has. */
  readonly labels: Partial<Record<keyof C, string>>;
  readonly notes: readonly Remark[];
}

const ASSUMPTION = {
  text: `The file is not Unicode, and is read as ${ASSUMED_CODE_PAGE}. If it is not, give --encoding.`,
};

/** Throws a `Refusal` with the faults of all cells. */
export async function readTable<C extends Columns>(
  bytes: Buffer,
  columns: C,
  flags: ReadFlags,
  findYardstick: FindYardstick,
): Promise<Table<C>> {
  const layout = new Layout(columns, flags);
  const source = await readSource(bytes, layout, flags);
  const { header, headings, foreign, body } = readHeader(source.rows, layout);
  if (body.length > IMPORT_LIMITS.rows) throw refusal(`The file has more than ${IMPORT_LIMITS.rows} rows. Split it.`);

  const shifted: Remark[] = [];
  const aligned = body.filter((row) => {
    const fault = checkWidth(row, header, source.delimiter);
    if (fault) shifted.push(fault);
    return !fault;
  });
  const selected = selectRows(aligned, header, layout);
  const contract = headings.find(({ key }) => key === 'instrument');
  const { instrument } = flags;
  if (contract && instrument !== undefined) await checkOneContract(selected, contract, instrument, findYardstick);
  const read = instrument === undefined ? headings : headings.filter((heading) => heading !== contract);
  const { conventions, yardsticks } = await gatherEvidence(selected, read, flags, ({ cells }) =>
    findYardstick(instrument ?? textOf(cells[contract?.index ?? -1])),
  );

  const faults = new CellFaults();
  const rows = selected.map(({ row, cells }) => {
    const values: Record<string, unknown> = { row, instrument };
    for (const { key, column, index, name, label } of read) {
      const value = readCell(cells[index] ?? '', column, source, conventions, yardsticks.get(row));
      if (value instanceof Unreadable) faults.add(row, label, column.pattern ? ignorable(value, name) : value);
      else
        values[key] =
          values[key] && value && column.combine ? column.combine(values[key], value) : (values[key] ?? value);
    }
    // A workbook may have a remark in the margin, to the right of its header.
    for (const index of [...foreign, ...[...cells.keys()].slice(header.cells.length)]) {
      const [fault, name] = [checkNotFallen(textOf(cells[index])), textOf(header.cells[index])];
      if (fault) faults.add(row, labelOf(index, name), ignorable(fault, name));
    }
    return values as Row<C>;
  });
  refuseIfAny([...shifted, ...faults.list()]);

  const notes: Remark[] = source.isAssumed ? [ASSUMPTION] : [];
  if (selected.length < body.length)
    notes.push({ text: `--where leaves out ${count(body.length - selected.length, 'row')}.` });
  for (const index of foreign.filter((each) => isFilled(header.cells[each]))) {
    const text = `${quoted(textOf(header.cells[index]))} is not read.`;
    notes.push({ row: header.row, column: columnLetters(index), text });
  }
  const labels = Object.fromEntries(read.toReversed().map(({ key, label }) => [key, label])) as Table<C>['labels'];
  return { rows, labels, notes };
}

/** `--instrument` stands in for a foreign code. It does not make several contracts one, nor rename one of the venue's. */
async function checkOneContract(
  rows: readonly SheetRow[],
  { index, label }: Heading,
  instrument: string,
  findYardstick: FindYardstick,
): Promise<void> {
  const [code, other] = new Set(rows.map(({ cells }) => textOf(cells[index])).filter(isFilled));
  if (code === undefined) return;
  if (other !== undefined) {
    const found = `column ${label} has ${quoted(code)} and ${quoted(other)}`;
    throw refusal(`--instrument is for a file of one contract, and ${found}. Choose the rows with --where.`);
  }
  const listed = await findYardstick(code);
  if (listed && listed.id.toLowerCase() !== instrument.toLowerCase())
    throw refusal(`--instrument is ${quoted(instrument)}, but column ${label} names the venue's ${listed.id}.`);
}

/** The file's own values come first. The venue's yardsticks decide only what those leave open. */
async function gatherEvidence(
  rows: readonly SheetRow[],
  headings: readonly Heading[],
  flags: ReadFlags,
  yardstickOf: (row: SheetRow) => ReturnType<FindYardstick>,
) {
  const conventions = newConventions(flags);
  const yardsticks = new Map<number, Yardstick | undefined>();
  for (const sheetRow of rows) {
    const { row, cells } = sheetRow;
    for (const { column, index } of headings) {
      const cell = cells[index];
      if (typeof cell !== 'string') continue;
      if (column.needsYardstick?.(cell)) yardsticks.set(row, await yardstickOf(sheetRow));
      column.witness?.(cell, row, conventions, yardsticks.get(row));
    }
  }
  return { conventions, yardsticks };
}

function readCell(
  cell: Cell,
  column: Column<unknown>,
  { isAssumed }: Source,
  conventions: Conventions,
  yardstick: Yardstick | undefined,
): unknown {
  if (cell instanceof Unreadable) return cell;
  if (cell === '') return column.isOptional ? undefined : new Unreadable('The cell is empty.');
  if (isAssumed && typeof cell === 'string' && beliesAssumption(cell))
    return new Unreadable(
      `${quoted(cell)} does not look like ${ASSUMED_CODE_PAGE}. Give the code page with --encoding.`,
    );
  return column.read(cell, conventions, yardstick);
}

function ignorable({ cause, topic }: Unreadable, name: string): Unreadable {
  const advice = name === '' ? '' : ` If the column does not matter, give --ignore ${quoted(name)}.`;
  return new Unreadable(cause + advice, `${name} ${topic ?? cause}`);
}
