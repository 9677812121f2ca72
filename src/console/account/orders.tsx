import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import {
  CancelOrderDocument,
  ModifyOrderDocument,
  OpenOrdersDocument,
  type OpenOrdersQuery,
} from '../generated/operations.ts';
import { describeEntry } from '../market/ticket.tsx';
import { INSTRUMENT, PRICE, QUANTITY, SIDE } from '../ui/columns.tsx';
import { PriceInput, QuantityInput, type Entries } from '../ui/fields.tsx';
import { Act, Ask } from '../ui/form.tsx';
import { amount, words } from '../ui/format.ts';
import { When } from '../ui/marks.tsx';
import { Table } from '../ui/table.tsx';

type Order = OpenOrdersQuery['orders']['nodes'][number];

export function Orders() {
  const { data, error } = useLive(OpenOrdersDocument, {}, { on: ['orders'] });
  const { trades } = useRights();
  return (
    <Table
      page={data?.orders}
      error={error}
      empty="No order is open."
      columns={[
        ['Entered', ({ enteredAt }) => <When at={enteredAt} />],
        INSTRUMENT,
        SIDE,
        QUANTITY,
        ['Filled', ({ filledQuantity }) => amount(filledQuantity), 'number'],
        PRICE,
        [
          'Type',
          ({ isQuote, type, stopPrice }) => (isQuote ? 'Quote' : [words(type), stopPrice].filter(Boolean).join(' ')),
        ],
        ['Validity', ({ validity }) => words(validity)],
        ['Account', ({ account }) => account],
        ['User', ({ user }) => user.id],
        trades && ['', (order) => !order.isQuote && <OrderActions order={order} />, 'actions'],
      ]}
    />
  );
}

function OrderActions({ order: { id, quantity, price, stopPrice } }: { readonly order: Order }) {
  const send = useCommand();
  const change = (entries: Entries) =>
    send(
      ModifyOrderDocument,
      {
        order: id,
        quantity: entries.count('quantity'),
        price: entries.optional('price'),
        stopPrice: entries.optional('stopPrice'),
      },
      describeEntry,
    );
  return (
    <>
      <Ask verb="Change" title={`Change the order ${id}`} onSubmit={change}>
        <QuantityInput label="Quantity, with what is filled" defaultValue={quantity} />
        {price != null && <PriceInput label="Limit" name="price" defaultValue={price} />}
        {stopPrice != null && <PriceInput label="Stop" name="stopPrice" defaultValue={stopPrice} />}
      </Ask>
      <Act verb="Cancel" onClick={() => send(CancelOrderDocument, { order: id }, `Order ${id} is cancelled.`)} />
    </>
  );
}
