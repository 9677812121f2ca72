import { Decimal } from 'decimal.js';
import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import * as api from '../generated/operations.ts';
import { BookingFields, bookingOf } from '../ui/booking.tsx';
import { QUANTITY, STATUS } from '../ui/columns.tsx';
import { countOf, PriceInput, QuantityInput, type Entries } from '../ui/fields.tsx';
import { Act, Ask, Form } from '../ui/form.tsx';
import { amount, price } from '../ui/format.ts';
import { When } from '../ui/marks.tsx';
import { Panel } from '../ui/panel.tsx';
import { Table } from '../ui/table.tsx';
import type { Auction } from './auction-terms.tsx';

type Bid = api.BidsQuery['bids']['nodes'][number];

export function Bids({ auction: { id, instrument, status } }: { readonly auction: Auction }) {
  const { data, error } = useLive(api.BidsDocument, { auction: id }, { on: ['postTrade'] });
  const { trades, memberId } = useRights();
  const send = useCommand();
  const canBid = trades && status === 'CALL';
  const place = (entries: Entries) =>
    send(
      api.PlaceBidDocument,
      { auction: id, quantity: entries.count('quantity'), price: entries.text('price'), ...bookingOf(entries) },
      `The bid in auction ${id} is entered.`,
    );
  return (
    <Panel title={memberId ? 'Your bids' : 'Bids'} area="bids">
      {canBid && (
        <Form verb="Bid" tone="buy" onSubmit={place}>
          <QuantityInput />
          <PriceInput label="Price" name="price" />
          <BookingFields kind={instrument.product.kind} />
        </Form>
      )}
      <Table
        page={data && { ...data.bids, nodes: data.bids.nodes.toSorted((a, b) => new Decimal(b.price).cmp(a.price)) }}
        error={error}
        empty="There is no bid."
        columns={[
          ['Entered', ({ enteredAt }) => <When at={enteredAt} />],
          ['User', ({ user }) => user.id],
          QUANTITY,
          ['Price', (bid) => price(bid.price, instrument), 'number'],
          STATUS,
          ['Allocated', ({ allocatedQuantity }) => amount(allocatedQuantity || null), 'number'],
          ['Payment', ({ payment }) => amount(payment, 2), 'number'],
          ['Due', ({ dueOn }) => dueOn],
          canBid && ['', (bid) => bid.status === 'LIVE' && <BidActions bid={bid} />, 'actions'],
        ]}
      />
    </Panel>
  );
}

function BidActions({ bid }: { readonly bid: Bid }) {
  const send = useCommand();
  const change = (entries: Entries) =>
    send(
      api.ModifyBidDocument,
      {
        bid: bid.id,
        quantity: countOf(entries.changed('quantity', bid.quantity)),
        price: entries.changed('price', bid.price),
      },
      'The bid is changed.',
    );
  return (
    <>
      <Ask verb="Change" title="Change the bid" onSubmit={change}>
        <QuantityInput defaultValue={bid.quantity} />
        <PriceInput label="Price" name="price" defaultValue={bid.price} />
      </Ask>
      <Act verb="Cancel" onClick={() => send(api.CancelBidDocument, { bid: bid.id }, 'The bid is cancelled.')} />
    </>
  );
}
