import { quoted } from '../../../exchange/values/rejection.ts';
import { refusal, type Remark } from '../faults.ts';
import { columnLetters, isFilled, textOf, type SheetRow } from '../sheet.ts';
import { indexesOf, type Layout } from './layout.ts';

/** The rows that meet every `--where`. */
export function selectRows(rows: readonly SheetRow[], header: SheetRow, { conditions }: Layout): readonly SheetRow[] {
  return conditions.reduce((remaining, [name, value]) => {
    const [index = -1] = indexesOf(name, header);
    const selected = remaining.filter(({ cells }) => textOf(cells[index]).toLowerCase() === value.toLowerCase());
    if (selected.length === 0) throw refusal(`--where leaves no row with ${quoted(value)} under ${quoted(name)}.`);
    return selected;
  }, rows);
}

/** An unquoted 80,25 among commas shifts the rest of its row, be it only an empty cell. A workbook cannot shift. */
export function checkWidth(
  { row, cells }: SheetRow,
  header: SheetRow,
  delimiter: string | undefined,
): Remark | undefined {
  const width = header.cells.findLastIndex(isFilled) + 1;
  const isShifted = cells.slice(width).some(isFilled) || (delimiter === ',' && cells.length > header.cells.length);
  if (delimiter === undefined || !isShifted) return undefined;
  const text = `The row has more cells than the header. Put a value that holds ${quoted(delimiter)} in quotation marks.`;
  return { row, column: columnLetters(width), text };
}
