import { useLive } from '../client/use-live.ts';
import { TapeDocument, type NamedFragment, type TradeKind } from '../generated/operations.ts';
import { amount, price } from '../ui/format.ts';
import { Status, When } from '../ui/marks.tsx';
import { Table } from '../ui/table.tsx';

const KINDS: Record<TradeKind, string> = {
  ORDER_BOOK: '',
  CALL_AUCTION: 'Auction',
  SEALED_AUCTION: 'Auction',
  REGISTERED: 'Registered',
};

export function Tape({ instrument }: { readonly instrument: NamedFragment }) {
  const { data, error } = useLive(TapeDocument, { instrument: instrument.id }, { on: ['trades'] });
  return (
    <Table
      page={data?.trades}
      error={error}
      empty="Nothing has traded yet."
      columns={[
        ['Time', ({ executedAt }) => <When at={executedAt} />],
        ['Price', (trade) => price(trade.price, instrument), 'number'],
        ['Quantity', ({ quantity }) => amount(quantity), 'number'],
        ['Kind', ({ kind, status }) => (status === 'ACTIVE' ? KINDS[kind] : <Status of={status} />)],
      ]}
    />
  );
}
