import { useClock } from '../client/clock.tsx';
import { useRights } from '../client/rights.ts';
import { useCommand } from '../client/use-command.ts';
import { CancelAuctionDocument, ConfirmDeliveryDocument, type AuctionQuery } from '../generated/operations.ts';
import { ReasonInput, type Entries } from '../ui/fields.tsx';
import { Act, Ask } from '../ui/form.tsx';
import { amount, dateTime, price, timeLeft, words } from '../ui/format.ts';
import { Status } from '../ui/marks.tsx';
import { Facts, Panel } from '../ui/panel.tsx';
import { Table } from '../ui/table.tsx';

export type Auction = NonNullable<AuctionQuery['auction']>;

export function AuctionTerms({ auction }: { readonly auction: Auction }) {
  const { id, instrument, status, indication, deliveryDeadline } = auction;
  const send = useCommand();
  const now = useClock()?.now;
  const canStepIn = useRights().supervises && status !== 'CLEARED' && status !== 'CANCELLED';
  const cancel = (entries: Entries) =>
    send(CancelAuctionDocument, { auction: id, reason: entries.text('reason') }, `Auction ${id} is cancelled.`);
  const confirm = (auctioneer: string) =>
    send(ConfirmDeliveryDocument, { auction: id, auctioneer }, `${auctioneer} has delivered.`);
  const tools = canStepIn && (
    <Ask verb="Cancel the auction" title={`Cancel auction ${id}`} onSubmit={cancel}>
      <ReasonInput />
    </Ask>
  );
  return (
    <Panel title={`Auction ${id} of ${instrument.id}`} area="terms" tools={tools}>
      <Facts
        facts={{
          Status: <Status of={status} />,
          Cause: words(auction.cancellation),
          Opens: dateTime(auction.opensAt),
          Closes: dateTime(auction.closesAt),
          'Time left': status === 'CALL' && timeLeft(auction.closesAt, now),
          'Delivery by': status === 'SCHEDULED' && deliveryDeadline && dateTime(deliveryDeadline),
          Lot: amount(instrument.product.lotSize),
          Ties: words(auction.tieBreak),
          Indication: indication && `${amount(indication.volume)} at ${price(indication.price, instrument)}`,
        }}
      />
      <Result auction={auction} />
      <Table
        page={{ nodes: auction.offers.map((offer) => ({ ...offer, id: offer.auctioneer.id })) }}
        empty={
          auction.market === 'SECONDARY'
            ? 'Who sells in a secondary auction, and at what price, is not published (§ 42).'
            : 'Nothing is offered.'
        }
        columns={[
          ['Auctioneer', ({ auctioneer }) => auctioneer.name],
          ['Volume', ({ volume }) => amount(volume), 'number'],
          ['Carried over', ({ carriedOver }) => amount(carriedOver), 'number'],
          ['Undelivered', ({ undelivered }) => amount(undelivered), 'number'],
          canStepIn && [
            '',
            (offer) => offer.undelivered > 0 && <Act verb="Confirm delivery" onClick={() => confirm(offer.id)} />,
            'actions',
          ],
        ]}
      />
      <Facts facts={{ 'Commitment to the seed': auction.seedCommitment, Seed: auction.seed }} />
    </Panel>
  );
}

/** § 40(5). */
function Result({ auction: { result, instrument } }: { readonly auction: Auction }) {
  if (!result) return null;
  return (
    <Facts
      facts={{
        'Clearing price': <strong>{price(result.clearingPrice, instrument)}</strong>,
        Sold: amount(result.volume),
        'Bid for': amount(result.totalBidVolume),
        'Cover ratio': result.coverRatio,
        'Successful bidders': `${result.successfulBidders} of ${result.bidders}`,
        Bids: result.bids,
        Lowest: price(result.lowestBid, instrument),
        Median: price(result.medianBid, instrument),
        Mean: price(result.meanBid, instrument),
        Highest: price(result.highestBid, instrument),
        Revenue: amount(result.revenue, 2),
      }}
    />
  );
}
