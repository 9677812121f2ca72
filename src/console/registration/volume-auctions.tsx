import { useClock } from '../client/clock.tsx';
import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { useLive } from '../client/use-live.ts';
import * as api from '../generated/operations.ts';
import { BookingFields, bookingOf } from '../ui/booking.tsx';
import { INSTRUMENT, PRICE } from '../ui/columns.tsx';
import { QuantityInput, Select, type Entries } from '../ui/fields.tsx';
import { Act, Ask } from '../ui/form.tsx';
import { amount, price, timeLeft } from '../ui/format.ts';
import { SideMark } from '../ui/marks.tsx';
import { openFirst, Table } from '../ui/table.tsx';

type Auction = api.AnnouncedFragment;

/** 0067a § 28h. */
export function VolumeAuctions() {
  const { data, error } = useLive(api.VolumeAuctionsDocument, {}, { on: ['publications'] });
  const { registers } = useRights();
  const now = useClock()?.now;
  return (
    <Table
      page={openFirst(data)}
      error={error}
      empty="No volume auction has been held."
      columns={[
        INSTRUMENT,
        PRICE,
        [
          'Time left',
          ({ tradedVolume, endsAt }) => tradedVolume == null && <span className="live">{timeLeft(endsAt, now)}</span>,
          'number',
        ],
        ['Traded', ({ tradedVolume }) => amount(tradedVolume), 'number'],
        ['Your bids', (auction) => <OwnBids auction={auction} />],
        registers && ['', (auction) => auction.tradedVolume == null && <Bidding auction={auction} />, 'actions'],
      ]}
    />
  );
}

function OwnBids({ auction }: { readonly auction: Auction }) {
  const send = useCommand();
  const { registers, memberId } = useRights();
  return auction.bids.map(({ id, side, quantity, filledQuantity, status, member }) => (
    <div key={id}>
      <SideMark side={side} />{' '}
      {status === 'OPEN' ? amount(quantity) : `${amount(filledQuantity)} of ${amount(quantity)}`}
      {member.id !== memberId && ` for ${member.id}`}{' '}
      {registers && status === 'OPEN' && (
        <Act
          verb="Withdraw"
          onClick={() => send(api.WithdrawVolumeBidDocument, { bid: id }, 'The bid is withdrawn.')}
        />
      )}
    </div>
  ));
}

function Bidding({ auction: { id, instrument, price: fixed } }: { readonly auction: Auction }) {
  const send = useCommand();
  const bid = (entries: Entries) =>
    send(
      api.BidInVolumeAuctionDocument,
      {
        auction: id,
        side: entries.choice('side', api.Side),
        quantity: entries.count('quantity'),
        ...bookingOf(entries),
      },
      'The bid is entered.',
    );
  return (
    <Ask verb="Bid" title={`Bid for ${instrument.id} at ${price(fixed, instrument)}`} onSubmit={bid}>
      <Select label="Side" name="side" options={['BUY', 'SELL']} />
      <QuantityInput />
      <BookingFields kind={instrument.product.kind} />
    </Ask>
  );
}
