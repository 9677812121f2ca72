import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import {
  CancelOrderDocument,
  ModifyOrderDocument,
  OpenOrdersDocument,
  type OpenOrdersQuery,
} from '../generated/operations.ts';
import { INSTRUMENT, PRICE, QUANTITY, SIDE } from '../ui/columns.tsx';
import { countOf, PriceInput, QuantityInput, type Entries } from '../ui/fields.tsx';
import { Act, Ask } from '../ui/form.tsx';
import { amount, describeEntry, price as priceText, words } from '../ui/format.ts';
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
        ['Type', typeOf],
        ['Validity', ({ validity }) => words(validity)],
        ['Account', ({ account }) => account],
        ['User', ({ user }) => user.id],
        trades && ['', (order) => !order.isQuote && <OrderActions order={order} />, 'actions'],
      ]}
    />
  );
}

function typeOf({ isQuote, type, stopPrice, peakQuantity, condition, instrument }: Order): string {
  if (isQuote) return 'Quote';
  if (peakQuantity != null) return `Iceberg, peak ${peakQuantity}`;
  return [words(condition ?? type), priceText(stopPrice, instrument)].join(' ').trim();
}

function OrderActions({ order: { id, side, instrument, quantity, price, stopPrice } }: { readonly order: Order }) {
  const send = useCommand();
  const change = (entries: Entries) =>
    send(
      ModifyOrderDocument,
      {
        order: id,
        quantity: countOf(entries.changed('quantity', quantity)),
        price: entries.changed('price', price),
        stopPrice: entries.changed('stopPrice', stopPrice),
      },
      describeEntry,
    );
  return (
    <>
      <Ask verb="Change" title={`Change order ${id}, to ${side.toLowerCase()} ${instrument.id}`} onSubmit={change}>
        <QuantityInput label="Quantity, with what is filled" defaultValue={quantity} />
        {price != null && <PriceInput label="Limit" name="price" defaultValue={price} />}
        {stopPrice != null && <PriceInput label="Stop" name="stopPrice" defaultValue={stopPrice} />}
      </Ask>
      <Act
        verb="Cancel"
        onClick={() =>
          send(
            CancelOrderDocument,
            { order: id },
            `Order ${id} to ${side.toLowerCase()} ${instrument.id} is cancelled.`,
          )
        }
      />
    </>
  );
}
