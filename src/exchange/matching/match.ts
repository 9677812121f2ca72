import type { LegPrices } from '../book/leg-prices.ts';
import type { Market } from '../book/market.ts';
import type { Order } from '../records/order.ts';
import { invariant, present } from '../values/invariant.ts';
import type { Price } from '../values/price.ts';
import { sideIn, type Side } from '../values/side.ts';

/** The orders of one book side that take part in a match. */
export interface MatchSide {
  readonly market: Market;
  /** In order of priority. */
  readonly queues: readonly Iterable<Order>[];
  readonly perUnit: number;
}

export interface OrderShare {
  readonly market: Market;
  readonly order: Order;
  readonly quantity: number;
}

/** A trade that is yet to be concluded. */
export interface Pairing {
  readonly contract: Market;
  readonly price: Price;
  readonly quantity: number;
  readonly buy: Order;
  readonly sell: Order;
}

/** One indivisible execution: all of it happens, or none. */
export interface Match {
  readonly shares: readonly OrderShare[];
  readonly legPrices: LegPrices;
  readonly pairings: readonly Pairing[];
}

/**
 * § 25(3)-(4): takes as many units as the first order of each side can give, and at least one.
 * Each side must have a unit to give.
 */
export function planMatch(matchSides: readonly MatchSide[], legPrices: LegPrices, mostUnits = Infinity): Match {
  const firstOrderUnits = (matchSide: MatchSide): number => {
    const [first] = ordersOf(matchSide);
    return Math.floor(matchSide.market.executable(present(first, "a side's first order")) / matchSide.perUnit);
  };
  const units = Math.max(1, Math.min(mostUnits, ...matchSides.map(firstOrderUnits)));
  const shares = matchSides.flatMap((matchSide) => shareOut(matchSide, units * matchSide.perUnit));
  const pairings = [...legPrices].flatMap(([contract, price]) => pair(contract, price, shares));
  return { shares, legPrices, pairings };
}

function* ordersOf({ queues }: MatchSide): Generator<Order> {
  for (const queue of queues) yield* queue;
}

function shareOut(matchSide: MatchSide, wanted: number): OrderShare[] {
  const shares: OrderShare[] = [];
  let left = wanted;
  for (const order of ordersOf(matchSide)) {
    const quantity = Math.min(left, matchSide.market.executable(order));
    shares.push({ market: matchSide.market, order, quantity });
    if ((left -= quantity) === 0) break;
  }
  invariant(left === 0, 'a side gives what was planned');
  return shares;
}

/** Pairs off the buyers and sellers of one contract. */
function pair(contract: Market, price: Price, shares: readonly OrderShare[]): Pairing[] {
  const sides: Record<Side, { readonly order: Order; left: number }[]> = { BUY: [], SELL: [] };
  for (const { market, order, quantity } of shares) {
    const ratio = market.legs.find((leg) => leg.market === contract)?.ratio;
    if (ratio) sides[sideIn(ratio, order.side)].push({ order, left: quantity * Math.abs(ratio) });
  }
  const pairings: Pairing[] = [];
  for (let [buyer] = sides.BUY, [seller] = sides.SELL; buyer && seller; [buyer] = sides.BUY, [seller] = sides.SELL) {
    const quantity = Math.min(buyer.left, seller.left);
    pairings.push({ contract, price, quantity, buy: buyer.order, sell: seller.order });
    if ((buyer.left -= quantity) === 0) sides.BUY.shift();
    if ((seller.left -= quantity) === 0) sides.SELL.shift();
  }
  invariant(sides.BUY.length === 0 && sides.SELL.length === 0, 'every leg has as many bought as sold');
  return pairings;
}
