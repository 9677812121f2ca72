import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { AuctionCancellation } from '../../records/auction-result.ts';
import type { Auction, AuctionSecret, TieBreak } from '../../records/auction.ts';
import type { PricedBid } from '../../records/bid.ts';
import { total } from '../../values/integers.ts';
import type { Price } from '../../values/price.ts';

export interface Pricing<Bid> {
  readonly price: Price;
  /** What each successful bid gets, in their order. */
  readonly allocations: ReadonlyMap<Bid, number>;
}

export function hashOf(text: string): string {
  return bytesToHex(sha256(utf8ToBytes(text)));
}

type Decision<Bid> =
  | { readonly pricing: Pricing<Bid>; readonly cancellation?: undefined }
  | { readonly pricing?: undefined; readonly cancellation: AuctionCancellation };

type PricingTerms = Pick<Auction, 'market' | 'tieBreak' | 'priceRange'> & { readonly volume: number };
type Secrets = Pick<AuctionSecret, 'seed' | 'reservePrice' | 'sellLimit'>;

/** § 40(2), (6). § 42 lifts (6): a secondary auction sells what it can. An auditor runs this very routine. */
export function decideAuction<Bid extends PricedBid>(
  all: readonly Bid[],
  { market, tieBreak, volume, priceRange }: PricingTerms,
  { seed, reservePrice, sellLimit }: Secrets,
): Decision<Bid> {
  // 0028a § 31(3): a bid below the auctioneer's limit is no demand for its offer.
  const bids = sellLimit === null ? all : all.filter(({ price }) => price >= sellLimit);
  const isUnderBid = market === 'PRIMARY' && total(bids, ({ quantity }) => quantity) < volume;
  const pricing = isUnderBid ? undefined : priceAuction(bids, volume, tieBreak, seed);
  if (pricing === undefined) return { cancellation: 'TOO_FEW_BIDS' };
  if (priceRange && (pricing.price < priceRange.lowest || pricing.price > priceRange.highest))
    return { cancellation: 'OUTSIDE_PRICE_RANGE' };
  return reservePrice !== null && pricing.price < reservePrice ? { cancellation: 'BELOW_RESERVE' } : { pricing };
}

/** 0028a § 31(2): what an open auction shows. Null while pricing would find no price. */
export function indicate(bids: readonly PricedBid[], terms: PricingTerms, secrets: Secrets) {
  // The order among equals changes none of the three figures, so no lots are drawn.
  const { pricing } = decideAuction(bids, { ...terms, tieBreak: 'TIME' }, secrets);
  if (pricing === undefined) return null;
  const volume = total(pricing.allocations.values(), Number);
  const demand = total(bids, ({ price, quantity }) => (price >= pricing.price ? quantity : 0));
  return { price: pricing.price, volume, surplus: demand - volume };
}

/**
 * § 40(2): bids are added up from the highest price until they reach the volume. The last of them sets the
 * price, and gets what is left. If they never reach it, all succeed.
 */
function priceAuction<Bid extends PricedBid>(
  bids: readonly Bid[],
  volume: number,
  tieBreak: TieBreak,
  seed: string,
): Pricing<Bid> | undefined {
  const byPrice = bids.toSorted((a, b) => b.price - a.price || a.rank - b.rank);
  let sum = 0;
  const price = (byPrice.find(({ quantity }) => (sum += quantity) >= volume) ?? byPrice.at(-1))?.price;
  if (price === undefined) return undefined;

  // Only at the clearing price does the order among equals matter.
  const above = byPrice.filter((bid) => bid.price > price);
  const tied = byPrice.filter((bid) => bid.price === price);
  const allocations = new Map(above.map((bid) => [bid, bid.quantity]));
  let left = volume - total(above, ({ quantity }) => quantity);
  for (const bid of tieBreak === 'RANDOM' ? byLot(tied, seed) : tied) {
    if (left === 0) break;
    const quantity = Math.min(left, bid.quantity);
    allocations.set(bid, quantity);
    left -= quantity;
  }
  return { price, allocations };
}

/** The seed was committed to before any bid was made, and no bidder knew it. */
function byLot<Bid extends PricedBid>(bids: readonly Bid[], seed: string): Bid[] {
  const lots = bids.map((bid) => ({ bid, lot: hashOf(`${seed}:${bid.id}`) }));
  return lots.sort((a, b) => (a.lot < b.lot ? -1 : 1)).map(({ bid }) => bid);
}
