import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { decideAuction, hashOf } from '../exchange/markets/sealed-auctions/pricing.ts';
import { summarize } from '../exchange/markets/sealed-auctions/result.ts';
import { valueOf } from '../exchange/values/money.ts';
import { quoted } from '../exchange/values/rejection.ts';
import { ID_OF, literal, SCALED_PRICE } from './api-values.ts';
import { Client, type ClientFlags } from './client.ts';

const SPREAD = '{ mean standardDeviation }';
const AUCTION_QUERY = `query($id: ID!) {
  me { member { id } }
  auction(id: $id) {
    status market tieBreak volume seed seedCommitment reservePrice sellLimit cancellation
    priceRange { lowest highest } instrument { contractVolume product { kind } }
    offers { auctioneer { id } volume }
    result {
      clearingPrice volume totalBidVolume bidders successfulBidders revenue lowestBid highestBid meanBid medianBid
      bids successfulBids coverRatio bidsPerBidder averageBidSize volumeBidPerBidder ${SPREAD} volumeWonPerBidder ${SPREAD}
      revenueByAuctioneer { auctioneer { id } volume revenue } } } }`;
const BID_FIELDS = 'id price quantity rank status allocatedQuantity payment member { id }';

const SUPPLY = z
  .looseObject({ auctioneer: ID_OF, volume: z.number() })
  .transform(({ auctioneer, ...rest }) => ({ auctioneerId: auctioneer, ...rest }));
const AUCTION = z.object({
  status: z.string(),
  market: z.enum(['PRIMARY', 'SECONDARY']),
  tieBreak: z.enum(['RANDOM', 'TIME']),
  volume: z.number(),
  seed: z.string().nullable(),
  seedCommitment: z.string(),
  reservePrice: SCALED_PRICE.nullable(),
  sellLimit: SCALED_PRICE.nullable(),
  priceRange: z.object({ lowest: SCALED_PRICE, highest: SCALED_PRICE }).nullable(),
  cancellation: z.string().nullable(),
  instrument: z.object({ contractVolume: z.string(), product: z.object({ kind: z.string() }) }),
  offers: z.array(SUPPLY),
  result: z.looseObject({ revenueByAuctioneer: z.array(SUPPLY) }).nullable(),
});
const BID = z
  .object({
    id: z.string(),
    price: SCALED_PRICE,
    quantity: z.number(),
    rank: z.coerce.number(),
    status: z.string(),
    allocatedQuantity: z.number(),
    payment: z.string().nullable(),
    member: ID_OF,
  })
  .transform(({ member, ...bid }) => ({ ...bid, memberId: member }));

type Auction = z.infer<typeof AUCTION>;
type Bid = z.infer<typeof BID>;
type Comparison = [what: string, published: unknown, recomputed: unknown];

/** Prices an auction again from its bids and its published seed, and fails if anything comes out otherwise. */
export async function verifyAuction(id: string, flags: ClientFlags): Promise<void> {
  const client = new Client(flags);
  const shape = z.object({ me: z.object({ member: ID_OF.nullable() }), auction: AUCTION.nullable() });
  const { me, auction } = await client.insist(shape, AUCTION_QUERY, { id });
  if (me.member !== null) throw new Error('Only a SUPERVISION or SURVEILLANCE token sees all bids.');
  if (auction === null) throw new Error(`There is no auction ${quoted(id)}.`);
  if (auction.seed === null) throw new Error(`The auction ${id} has not been priced, so its seed is not published.`);
  if (auction.cancellation === 'ANNULLED') throw new Error(`The auction ${id} was annulled, so it has no result.`);

  const bids = await client.all(BID, 'bids', `auction: ${literal(id)}, status: [ALLOCATED, UNSUCCESSFUL]`, BID_FIELDS);
  const differences = findDifferences(auction, auction.seed, bids);
  for (const difference of differences) process.stdout.write(`${difference}\n`);
  if (differences.length > 0) throw new Error(`The auction ${id} does not follow from its bids and seed.`);
  process.stdout.write(
    `The auction ${id} follows from its ${bids.length} bids and the seed committed to as ${auction.seedCommitment}.\n`,
  );
}

function findDifferences(auction: Auction, seed: string, bids: readonly Bid[]): string[] {
  const { cancellation, pricing } = decideAuction(bids, auction, { ...auction, seed });
  const { contractVolume, product } = auction.instrument;
  const result = pricing && summarize(bids, pricing, auction.offers, contractVolume);
  const ofBid = (bid: Bid): Comparison[] => {
    const quantity = pricing?.allocations.get(bid) ?? 0;
    const isPaidFor = quantity > 0 && product.kind === 'SPOT';
    const payment = pricing && isPaidFor ? valueOf(pricing.price, quantity, contractVolume).toFixed() : null;
    return [
      [`The status of ${bid.id}`, bid.status, quantity > 0 ? 'ALLOCATED' : 'UNSUCCESSFUL'],
      [`The allocation of ${bid.id}`, bid.allocatedQuantity, quantity],
      [`The payment for ${bid.id}`, bid.payment, payment],
    ];
  };
  const ofResult: Comparison[] = result
    ? Object.entries(result).map(([field, value]) => [`The result's ${field}`, auction.result?.[field] ?? null, value])
    : [['The result', auction.result, null]];
  const comparisons: Comparison[] = [
    ['The commitment to the seed', auction.seedCommitment, hashOf(seed)],
    ['The status', auction.status, pricing ? 'CLEARED' : 'CANCELLED'],
    ['The cancellation', auction.cancellation, cancellation ?? null],
    ...ofResult,
    ...bids.flatMap(ofBid),
  ];
  return comparisons
    .filter(([, published, recomputed]) => !isDeepStrictEqual(published, recomputed))
    .map(
      ([what, published, recomputed]) =>
        `${what} is ${JSON.stringify(published)}, but works out as ${JSON.stringify(recomputed)}.`,
    );
}
