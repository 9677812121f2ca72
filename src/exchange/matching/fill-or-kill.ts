import { marketOrderRule } from '../book/market-orders.ts';
import type { Market } from '../book/market.ts';
import { openQuantity, shownQuantity, type Order } from '../records/order.ts';
import { total } from '../values/integers.ts';
import { formatPrice, type Price } from '../values/price.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { isWithinLimit, opposite, sideIn, type Side } from '../values/side.ts';
import { isInDynamicCorridor } from './corridors.ts';
import type { NewOrder } from './order-life.ts';
import { mustNotMeet } from './self-match.ts';

/** What a taker would get at one price. */
interface Tranche {
  readonly price: Price;
  readonly quantity: number;
  /** Set where self-match prevention would step in next. Nothing behind that is counted on. */
  readonly isLast: boolean;
}

/** 0028a § 20(3), § 25(3), § 42(3): whether the order would trade in full at once, without interrupting trading. */
export function checkFillable(market: Market, taker: NewOrder, againstLegs: boolean): Rejection | undefined {
  const { side, price: limit } = taker;
  // Market orders that are waiting on its own side go first.
  const ahead = market.side(side).unlimited.quantity;
  const wanted = ahead + taker.quantity;
  const tranches = [...tranchesOf(market, side, taker, wanted), ...(againstLegs ? tranchesOfLegs(market, taker) : [])];
  let found = 0;
  let reference = market.referencePrice;
  for (const { price, quantity, isLast } of tranches.sort((a, b) => (a.price - b.price) * (side === 'BUY' ? 1 : -1))) {
    if (!isWithinLimit(side, price, limit ?? price)) break;
    if (!isInDynamicCorridor(market, price, reference)) {
      const message = `The order would need ${formatPrice(price)}, which lies outside the dynamic corridor.`;
      return reject('PRICE_OUT_OF_RANGE', '0028a § 27(3)', message);
    }
    if ((found += quantity) >= wanted) return undefined;
    if (isLast) break;
    reference = price;
  }
  // No figure, since it would tell of hidden volume.
  return reject(
    'INSUFFICIENT_LIQUIDITY',
    market.rules.rule,
    `${taker.quantity} of ${market.id} cannot be executed at once.`,
  );
}

/** The best first, as far as they are needed. */
function tranchesOf(market: Market, side: Side, taker: NewOrder, wanted: number): Tranche[] {
  const facing = market.side(opposite(side));
  const waitingAt =
    facing.unlimited.first &&
    marketOrderRule(market).meetingPrice(market, { side, price: taker.price }, facing.best?.price);
  const tranches = waitingAt === undefined ? [] : [trancheOf(waitingAt, [...facing.unlimited], taker)];
  let found = total(tranches, ({ quantity }) => quantity);
  for (const level of facing.levels()) {
    if (found >= wanted) break;
    const tranche = trancheOf(level.price, [...level], taker);
    tranches.push(tranche);
    found += tranche.quantity;
  }
  return tranches;
}

/** Later peaks of icebergs count too, unless they would queue behind an order that the taker must not meet. */
function trancheOf(price: Price, orders: readonly Order[], taker: NewOrder): Tranche {
  const own = orders.findIndex((order) => mustNotMeet(order, taker));
  const quantity = own < 0 ? total(orders, openQuantity) : total(orders.slice(0, own), shownQuantity);
  return { price, quantity, isLast: own >= 0 };
}

/** For two legs with the ratios 1 or -1. */
function* tranchesOfLegs({ legs }: Market, taker: NewOrder): Generator<Tranche> {
  const books = legs.map(({ market, ratio }) => ({
    ratio,
    tranches: tranchesOf(market, sideIn(ratio, taker.side), taker, taker.quantity),
    taken: 0,
  }));
  for (;;) {
    const tops = books.flatMap(({ ratio, tranches: [top], taken }) =>
      top ? { ...top, price: ratio * top.price, quantity: top.quantity - taken } : [],
    );
    if (tops.length < books.length) return;
    const quantity = Math.min(...tops.map((top) => top.quantity));
    const isLast = tops.some((top) => top.isLast && top.quantity === quantity);
    yield { price: total(tops, ({ price }) => price), quantity, isLast };
    for (const book of books) {
      if ((book.taken += quantity) < (book.tranches[0]?.quantity ?? 0)) continue;
      book.tranches.shift();
      book.taken = 0;
    }
  }
}
