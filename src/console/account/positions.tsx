import { useLive } from '../client/use-live.ts';
import { PositionsDocument } from '../generated/operations.ts';
import { INSTRUMENT } from '../ui/columns.tsx';
import { amount } from '../ui/format.ts';
import { Table } from '../ui/table.tsx';

export function Positions() {
  // Transfers and cascades move a position without a fill.
  const { data, error } = useLive(PositionsDocument, {}, { on: ['fills', 'phases'], everySeconds: 5 });
  const page = data && {
    ...data.positionPage,
    nodes: data.positionPage.nodes.map((position) => ({
      ...position,
      id: `${position.instrument.id} ${position.account}`,
    })),
  };
  return (
    <Table
      page={page}
      error={error}
      empty="There is no position."
      columns={[
        INSTRUMENT,
        ['Account', ({ account }) => account],
        ['Long', ({ long }) => amount(long), 'number'],
        ['Short', ({ short }) => amount(short), 'number'],
        [
          'Net',
          ({ long, short }) => <span className={long < short ? 'sell' : 'buy'}>{amount(long - short)}</span>,
          'number',
        ],
        ['Premium', ({ premium }) => (premium === '0' ? '' : amount(premium, 2)), 'number'],
      ]}
    />
  );
}
