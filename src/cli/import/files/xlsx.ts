import readWorkbook from 'read-excel-file/universal';
import { DAY, formatInstant, SECOND } from '../../../exchange/calendar/time.ts';
import { oneLine } from '../../one-line.ts';
import { refusal, Refusal, Unreadable } from '../faults.ts';
import { DateCell, isFilled, NumberCell, tidy, type Cell, type Sheet, type SheetRow } from './sheet.ts';
import { survey, type Flaw } from './workbook-survey.ts';
import { unpackXml } from './zip.ts';

/** Day 0 of the two date systems. A time without a date lies on it. */
const FIRST_DAYS = ['1899-12-30', '1904-01-01'];
const SHIFT_OF_1904 = 1462 * DAY;
const LAST_MOMENT = Date.UTC(9999, 0);

export async function readXlsx(bytes: Buffer): Promise<Sheet[]> {
  try {
    const { flaws, isMisdated } = survey(unpackXml(bytes));
    const parseNumber = (digits: string): NumberCell => new NumberCell(digits);
    const sheets = await readWorkbook(new Uint8Array(bytes).buffer, { parseNumber });
    return sheets.map(({ sheet: name, data }, index) => ({
      name,
      rows: rowsOf(data, flaws[index] ?? [], isMisdated ? SHIFT_OF_1904 : 0),
    }));
  } catch (error) {
    throw error instanceof Refusal ? error : refusal(`The workbook is damaged: ${oneLine(error)}.`);
  }
}

/** A sheet that holds only a chart has no `data`. */
function rowsOf(data: readonly (readonly unknown[])[] | undefined, flaws: readonly Flaw[], shift: number): SheetRow[] {
  const grid = (data ?? []).map((values) => values.map((value) => cellOf(value, shift)));
  for (const { row, index, cell } of flaws) (grid[row - 1] ??= [])[index] = cell;
  return grid.flatMap((cells, index) => (cells.some(isFilled) ? [{ row: index + 1, cells }] : []));
}

function cellOf(value: unknown, shift: number): Cell {
  if (value instanceof NumberCell) return value;
  if (value instanceof Date) return dateCell(value.getTime() + shift);
  return typeof value === 'string' || typeof value === 'boolean' ? tidy(String(value)) : '';
}

/** A time is stored as a binary fraction of a day, so 09:00 may come as 08:59:59.999. */
function dateCell(moment: number): Cell {
  if (!(Math.abs(moment) < LAST_MOMENT)) return new Unreadable('The cell is formatted as a date, but holds none.');
  const [day = '', time = ''] = formatInstant(Math.round(moment / SECOND) * SECOND).split(/[T.]/);
  if (FIRST_DAYS.includes(day)) return new DateCell(time);
  return new DateCell(time === '00:00:00' ? day : `${day} ${time}`);
}
