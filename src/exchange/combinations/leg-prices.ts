import type { Leg, Market } from '../book/market.ts';
import { isWithinLimit, type Side } from '../book/order.ts';
import { gcd, total } from '../numbers/integers.ts';
import { MAX_PRICE, roundDownToTick, type Price } from '../numbers/price.ts';

/** The price of each single contract in one execution. */
export type LegPrices = ReadonlyMap<Market, Price>;

/** Resting orders on one side of a book, and the price they are to get. */
export interface Priced {
  readonly market: Market;
  readonly side: Side;
  readonly price: Price;
}

/** § 22(1): a combination's price is the sum of ratio × leg price. Legs without a price are left out. */
export function priceFrom(prices: LegPrices, { legs }: Market): Price {
  return total(legs, ({ market, ratio }) => ratio * (prices.get(market) ?? 0));
}

/**
 * Leg prices at which every resting order gets its own price, or none if there are none. Orders in single
 * contracts set their legs' prices. In a combination the last open leg follows from the others, which stand
 * at their reference prices.
 */
export function priceLegs(resting: readonly Priced[]): LegPrices | undefined {
  const prices = new Map<Market, Price>();
  for (const { market, price } of resting) if (!market.isCombination) prices.set(market, price);
  const openLegs = ({ market }: Priced): Leg[] => market.legs.filter((leg) => !prices.has(leg.market));

  const combinations = resting.filter(({ market }) => market.isCombination);
  for (;;) {
    const next = combinations.sort((a, b) => openLegs(a).length - openLegs(b).length).shift();
    if (next === undefined) return prices;
    const rest = next.price - priceFrom(prices, next.market);
    for (const [market, price] of share(rest, openLegs(next), next.side)) {
      // Beyond this, the sums for a further combination would no longer be exact.
      if (resting.length > 1 && Math.abs(price) > MAX_PRICE) return undefined;
      prices.set(market, price);
    }
    if (!isWithinLimit(next.side, priceFrom(prices, next.market), next.price)) return undefined;
  }
}

type Shares = [market: Market, price: Price][];

/** If the last leg would go below zero where it may not, an earlier one follows instead; failing that, it is zero. */
function share(amount: Price, legs: readonly Leg[], side: Side): Shares {
  for (const follower of legs.toReversed()) {
    const shares = shareInOrder(amount, [...legs.filter((leg) => leg !== follower), follower], side);
    if (shares.every(([market, price]) => price === permitted(market, price))) return shares;
  }
  return shareInOrder(amount, legs, side).map(([market, price]) => [market, permitted(market, price)]);
}

function shareInOrder(amount: Price, legs: readonly Leg[], side: Side): Shares {
  let rest = amount;
  return legs.map((leg, index) => {
    const later = legs.slice(index + 1).map(({ ratio }) => ratio);
    const price = later.length > 0 ? anchor(leg, rest, gcd(later)) : follow(leg, rest, side);
    rest -= leg.ratio * price;
    return [leg.market, price];
  });
}

/** The reference price, raised by the few millionths it may take for the later legs to divide what is left. */
function anchor({ market, ratio }: Leg, amount: Price, divisor: number): Price {
  const reference = permitted(market, market.referencePrice ?? 0);
  for (let price = reference; price < reference + divisor; price++) {
    if ((amount - ratio * price) % divisor === 0) return price;
  }
  return reference;
}

/** An amount that the ratio does not divide is rounded to a tick, in favour of the resting order. */
function follow({ market, ratio }: Leg, amount: Price, side: Side): Price {
  const step = Math.abs(ratio) * market.tickSize;
  const rounded = side === 'BUY' ? roundDownToTick(amount, step) : -roundDownToTick(-amount, step);
  const share = amount % ratio === 0 ? amount : rounded;
  return share === 0 ? 0 : share / ratio;
}

function permitted(market: Market, price: Price): Price {
  return market.negativePrices ? price : Math.max(price, 0);
}
