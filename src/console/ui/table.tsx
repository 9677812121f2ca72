import type { KeyboardEvent, ReactNode } from 'react';
import { useHeldRows } from './held-rows.ts';
import { Note, Problem } from './panel.tsx';

export type Column<Row> = readonly [
  title: string,
  cell: (row: Row) => ReactNode,
  style?: 'number' | 'prose' | 'actions',
];

interface Page<Row> {
  readonly nodes: readonly Row[];
  readonly pageInfo?: { readonly hasNextPage: boolean };
}

interface TableProps<Row> {
  /** Undefined while it is loading. */
  readonly page: Page<Row> | undefined;
  readonly error?: Error | null;
  /** False stands for a column that this user does not get. */
  readonly columns: readonly (Column<Row> | false)[];
  readonly empty: string;
  readonly selectedId?: string;
  readonly onSelect?: (row: Row) => void;
  /** Selecting a row leaves the view, so the arrow keys move the focus alone. */
  readonly leadsAway?: boolean;
}

/** Where rows can be selected, the arrow keys move the selection. */
export function Table<Row extends { readonly id: string }>(props: TableProps<Row>) {
  const { page, error, empty, selectedId, onSelect, leadsAway } = props;
  const { shown, holding } = useHeldRows(error ? undefined : page?.nodes);
  if (error) return <Problem error={error} />;
  if (page === undefined) return null;
  const rows = shown.map(({ row }) => row);
  if (rows.length === 0) return <Note>{empty}</Note>;
  const columns = props.columns.filter((column) => column !== false);
  const tabStop = rows.find(({ id }) => id === selectedId) ?? rows[0];

  function onKeyDown(event: KeyboardEvent<HTMLTableRowElement>, index: number): void {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: 0 }[event.key];
    const row = step === undefined ? undefined : rows[index + step];
    if (row === undefined || event.target !== event.currentTarget || event.altKey) return;
    event.preventDefault();
    if (step === 0 || !leadsAway) onSelect?.(row);
    (event.currentTarget.parentElement?.children[rows.indexOf(row)] as HTMLElement).focus();
  }

  const selectable = (row: Row, index: number) => ({
    tabIndex: row === tabStop ? 0 : -1,
    'aria-current': row.id === selectedId,
    onClick: () => onSelect?.(row),
    onKeyDown: (event: KeyboardEvent<HTMLTableRowElement>) => onKeyDown(event, index),
  });

  return (
    <>
      <table {...(columns.some(([, , style]) => style === 'actions') && holding)}>
        <thead>
          <tr>
            {columns.map(([title, , style]) => (
              <th key={title} className={style}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map(({ row, isGone }, index) => (
            <tr key={row.id} inert={isGone} {...(onSelect && selectable(row, index))}>
              {columns.map(([title, cell, style]) => (
                <td key={title} className={style}>
                  {style === 'prose' ? <div>{cell(row)}</div> : cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {page.pageInfo?.hasNextPage && <Note>These are {rows.length} of more. The API has the rest.</Note>}
    </>
  );
}

/** What waits for somebody first, and then the latest of the rest, so that nothing open drops off the page. */
export function openFirst<Row extends { readonly id: string }>(
  data: { readonly open: Page<Row>; readonly latest: Page<Row> } | undefined,
): Page<Row> | undefined {
  if (data === undefined) return undefined;
  const { open, latest } = data;
  const rest = latest.nodes.filter(({ id }) => !open.nodes.some((each) => each.id === id));
  return { nodes: [...open.nodes, ...rest], pageInfo: open.pageInfo };
}
