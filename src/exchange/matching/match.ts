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
  readonly allocations: readonly OrderShare[];
  readonly legPrices: LegPrices;
  readonly pairings: readonly Pairing[];
}

/**
 * § 25(3)-(4): takes as many units as the first order of each participant can give, and at least one.
 * Each participant must have a unit to give.
 */
export function planMatch(participants: readonly MatchSide[], legPrices: LegPrices, mostUnits = Infinity): Match {
  const firstOrderUnits = (participant: MatchSide): number => {
    const [first] = ordersOf(participant);
    return Math.floor(
      participant.market.executable(present(first, "a participant's first order")) / participant.perUnit,
    );
  };
  const units = Math.max(1, Math.min(mostUnits, ...participants.map(firstOrderUnits)));
  const allocations = participants.flatMap((participant) => allocate(participant, units * participant.perUnit));
  const pairings = [...legPrices].flatMap(([contract, price]) => pair(contract, price, allocations));
  return { allocations, legPrices, pairings };
}

function* ordersOf({ queues }: MatchSide): Generator<Order> {
  for (const queue of queues) yield* queue;
}

function allocate(participant: MatchSide, wanted: number): OrderShare[] {
  const allocations: OrderShare[] = [];
  let left = wanted;
  for (const order of ordersOf(participant)) {
    const quantity = Math.min(left, participant.market.executable(order));
    allocations.push({ market: participant.market, order, quantity });
    if ((left -= quantity) === 0) break;
  }
  invariant(left === 0, 'a participant gives what was planned');
  return allocations;
}

/** Pairs off the buyers and sellers of one contract. */
function pair(contract: Market, price: Price, allocations: readonly OrderShare[]): Pairing[] {
  const sides: Record<Side, { readonly order: Order; left: number }[]> = { BUY: [], SELL: [] };
  for (const { market, order, quantity } of allocations) {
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
