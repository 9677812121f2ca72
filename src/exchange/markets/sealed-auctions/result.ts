import type { AuctioneerRevenue, AuctionResult, Dispersion } from '../../records/auction-result.ts';
import type { MemberBid } from '../../records/bid.ts';
import { total } from '../../values/integers.ts';
import { Money, valueOf, type DecimalText } from '../../values/money.ts';
import { formatPrice, PRICE_UNIT } from '../../values/price.ts';
import type { Pricing } from './pricing.ts';

type Supply = Omit<AuctioneerRevenue, 'revenue'>;

export function summarize<Bid extends MemberBid>(
  bids: readonly Bid[],
  { price, allocations }: Pricing<Bid>,
  offers: readonly Supply[],
  contractVolume: DecimalText,
): AuctionResult {
  const volume = total(allocations.values(), Number);
  const totalBidVolume = total(bids, ({ quantity }) => quantity);
  const bidBy = sumByMember(bids.map((bid) => [bid, bid.quantity]));
  const wonBy = sumByMember(allocations);
  const prices = bids.map((bid) => bid.price).sort((a, b) => a - b);
  const middle = prices.slice(Math.floor((prices.length - 1) / 2), Math.floor(prices.length / 2) + 1);
  const revenueOf = (quantity: number): DecimalText => valueOf(price, quantity, contractVolume).toFixed();
  return {
    clearingPrice: formatPrice(price),
    volume,
    totalBidVolume: String(totalBidVolume),
    bidders: bidBy.length,
    successfulBidders: wonBy.length,
    revenue: revenueOf(volume),
    revenueByAuctioneer: sold(offers, volume).map((each) => ({ ...each, revenue: revenueOf(each.volume) })),
    lowestBid: formatPrice(prices.at(0) ?? price),
    highestBid: formatPrice(prices.at(-1) ?? price),
    meanBid: rounded(meanOf(prices).div(PRICE_UNIT), 2),
    medianBid: rounded(meanOf(middle).div(PRICE_UNIT), 2),
    bids: bids.length,
    successfulBids: allocations.size,
    coverRatio: rounded(new Money(totalBidVolume).div(total(offers, (offer) => offer.volume)), 2),
    bidsPerBidder: rounded(new Money(bids.length).div(bidBy.length), 2),
    averageBidSize: rounded(new Money(totalBidVolume).div(bids.length), 0),
    volumeBidPerBidder: dispersionOf(bidBy),
    volumeWonPerBidder: dispersionOf(wonBy),
  };
}

/** § 42: a secondary auction may sell less than was offered. The offers then sell in the order given. */
function sold(offers: readonly Supply[], volume: number): Supply[] {
  let left = volume;
  return offers.flatMap(({ auctioneerId, volume: offered }) => {
    const part = Math.min(left, offered);
    left -= part;
    return part > 0 ? { auctioneerId, volume: part } : [];
  });
}

function sumByMember(quantities: Iterable<readonly [MemberBid, number]>): number[] {
  const sums = new Map<string, number>();
  for (const [{ memberId }, quantity] of quantities) sums.set(memberId, (sums.get(memberId) ?? 0) + quantity);
  return [...sums.values()];
}

function meanOf(values: readonly number[]): Money {
  return new Money(values.reduce((sum, value) => sum + BigInt(value), 0n).toString()).div(values.length);
}

function dispersionOf(values: readonly number[]): Dispersion {
  const mean = meanOf(values);
  const squares = values.reduce((sum, value) => sum.plus(mean.minus(value).pow(2)), new Money(0));
  return { mean: rounded(mean, 0), standardDeviation: rounded(squares.div(Math.max(values.length - 1, 1)).sqrt(), 0) };
}

function rounded(value: Money, decimals: number): DecimalText {
  return value.toDecimalPlaces(decimals, Money.ROUND_HALF_UP).toFixed();
}
