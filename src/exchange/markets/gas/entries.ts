import { entryId } from '../../book/entry-id.ts';
import { priceFrom, priceLegs, type LegPrices } from '../../book/leg-prices.ts';
import type { Market } from '../../book/market.ts';
import { execute } from '../../matching/execution.ts';
import { planMatch } from '../../matching/match.ts';
import { pathsOf } from '../../matching/paths.ts';
import { mustNotMeet } from '../../matching/self-match.ts';
import { shownQuantity, type Order } from '../../records/order.ts';
import type { State } from '../../state/state.ts';
import { lotFactor } from '../../values/integers.ts';
import { present } from '../../values/invariant.ts';
import type { Price } from '../../values/price.ts';
import { reject, Rejection } from '../../values/rejection.ts';
import { opposite, sideIn, type Side } from '../../values/side.ts';

/** An order in a book. */
export interface Resting {
  readonly market: Market;
  readonly order: Order;
}

/** § 34(1): something that can be aggressed: an order, or what orders in other books imply. */
export interface AggressableEntry {
  readonly id: string;
  readonly side: Side;
  readonly price: Price;
  readonly legPrices: LegPrices;
  /** What it shows. */
  readonly quantity: number;
  readonly allOrNone: boolean;
  readonly implied: boolean;
  readonly behind: readonly Resting[];
  /** Trades with every order behind it, at once. */
  execute(state: State, taker: Order, quantity: number): void;
}

/** A combined order is no entry while its legs cannot be priced. */
export function directEntry(market: Market, order: Order): AggressableEntry | Rejection {
  return (
    entryOf(market, order.side, [{ market, order }]) ??
    reject(
      'INSUFFICIENT_LIQUIDITY',
      '§ 31(1)',
      `The legs of ${market.id} cannot be priced from a reference price, or from a bid and an ask.`,
    )
  );
}

/** § 31(2), § 33(2): a combined order with orders in its other legs, or orders in all legs. Each book gives its best. */
export function combinedEntries(market: Market, side: Side): AggressableEntry[] {
  return pathsOf(market).flatMap(({ steps }) => {
    const books = [market, ...steps.map((step) => step.market)];
    if (books.filter(({ isCombination }) => isCombination).length > 1) return [];
    const behind = steps.flatMap(({ market: book, quantity }) => {
      const order = book.phase === 'TRADING' ? book.side(sideIn(quantity, side)).first : undefined;
      return order ? { market: book, order } : [];
    });
    const isPrevented = behind.some((one, index) =>
      behind.slice(index + 1).some((other) => isPreventedSelfMatch(one, other)),
    );
    return behind.length === steps.length && !isPrevented ? (entryOf(market, side, behind) ?? []) : [];
  });
}

interface OwnedOrder {
  readonly market: Market;
  readonly order: Pick<Order, 'memberId' | 'selfMatchPrevention'>;
}

/** Whether two orders of one execution would make a member trade with itself, against the wish of either. */
export function isPreventedSelfMatch(one: OwnedOrder, other: OwnedOrder): boolean {
  return (
    mustNotMeet(one.order, other.order) &&
    one.market.legs.some((leg) => other.market.legs.some(({ market }) => market === leg.market))
  );
}

function entryOf(market: Market, side: Side, behind: readonly Resting[]): AggressableEntry | undefined {
  const quantity = tradableQuantity(market, behind);
  const legPrices = priceLegs(
    behind.map(({ market: book, order }) => ({
      market: book,
      side: order.side,
      price: present(order.price, 'a limit'),
    })),
  );
  if (quantity === 0 || legPrices === undefined) return undefined;
  // § 34(1): each order trades at its own price. It could not if that took a leg below zero where it may not go.
  if (behind.some((resting) => priceFrom(legPrices, resting.market) !== resting.order.price)) return undefined;
  return {
    id: entryId(
      market,
      behind.map(({ order }) => order),
    ),
    side,
    price: priceFrom(legPrices, market),
    legPrices,
    quantity,
    allOrNone: behind.some(({ order }) => order.condition === 'ALL_OR_NONE'),
    implied: behind.some((resting) => resting.market !== market),
    behind,
    execute: (state, taker, wanted) => executeTogether(state, [...behind, { market, order: taker }], legPrices, wanted),
  };
}

/** The most that all of them show, in whole lots of every book. None if that would split an all-or-none order. */
export function tradableQuantity(market: Market, behind: readonly Resting[], most = Infinity): number {
  const lot = commonLot(market, behind);
  const quantity = Math.floor(Math.min(most, ...behind.map(({ order }) => shownQuantity(order))) / lot) * lot;
  return behind.some(({ order }) => order.condition === 'ALL_OR_NONE' && shownQuantity(order) !== quantity)
    ? 0
    : quantity;
}

export function commonLot(market: Market, behind: readonly Resting[]): number {
  return lotFactor(
    [market, ...behind.map((resting) => resting.market)].map(({ lotSize }) => ({ quantity: 1, lotSize })),
  );
}

function executeTogether(state: State, all: readonly Resting[], legPrices: LegPrices, quantity: number): void {
  const matchSides = all.map(({ market, order }) => ({ market, queues: [[order]], perUnit: 1 }));
  execute(state, planMatch(matchSides, legPrices, quantity), 'ORDER_BOOK');
}

/** The book's own orders that someone on `side` could aggress, in order of priority. */
export function* entriesFacing(market: Market, side: Side): Generator<AggressableEntry> {
  for (const level of market.side(opposite(side)).levels()) {
    for (const order of level) {
      const entry = directEntry(market, order);
      if (!(entry instanceof Rejection)) yield entry;
    }
  }
}
