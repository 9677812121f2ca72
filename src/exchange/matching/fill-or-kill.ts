import { priceLegs, type LegPrices } from '../book/leg-prices.ts';
import { marketOrderRule } from '../book/market-orders.ts';
import type { Market } from '../book/market.ts';
import { openQuantity, shownQuantity, type Order } from '../records/order.ts';
import { checkGate } from '../risk/gate.ts';
import type { Execution, Intent } from '../risk/intent.ts';
import { withoutFigures } from '../risk/limit-holders.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { formatPrice, type Price } from '../values/price.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { isWithinLimit, opposite, sideIn, type Side } from '../values/side.ts';
import { isInDynamicCorridor } from './corridors.ts';
import type { NewOrder } from './order-life.ts';
import { mustNotMeet } from './self-match.ts';
import { isUnpriced, mayAllTrade } from './standing-orders.ts';

/** What a taker would get at one price. */
interface Tranche {
  readonly price: Price;
  readonly legPrices: LegPrices;
  readonly quantity: number;
  /** Set where self-match prevention or a limit would step in next. Nothing behind that is counted on. */
  readonly isLast: boolean;
}

/** 0028a § 20(3), § 25(3), § 42(3): whether the order would trade in full at once, without interrupting trading. */
export function checkFillable(
  state: State,
  intent: Intent,
  taker: NewOrder,
  againstLegs: boolean,
): Rejection | undefined {
  const { market } = intent;
  const { side, price: limit } = taker;
  // Market orders that are waiting on its own side go first.
  const ahead = market.side(side).unlimited.quantity;
  const wanted = ahead + taker.quantity;
  const tranches = [
    ...tranchesOf(state, market, side, taker, wanted),
    ...(againstLegs ? tranchesOfLegs(state, market, taker) : []),
  ];
  const executions: Execution[] = [];
  let found = 0;
  let reference = market.referencePrice;
  for (const { price, legPrices, quantity, isLast } of tranches.sort(
    (a, b) => (a.price - b.price) * (side === 'BUY' ? 1 : -1),
  )) {
    if (!isWithinLimit(side, price, limit ?? price)) break;
    if (!isInDynamicCorridor(market, price, reference)) {
      const message = `The order would need ${formatPrice(price)}, which lies outside the dynamic corridor.`;
      return reject('PRICE_OUT_OF_RANGE', '0028a § 27(3)', message);
    }
    const own = Math.min(found + quantity, wanted) - Math.max(found, ahead);
    if (own > 0) executions.push({ legPrices, quantity: own });
    if ((found += quantity) >= wanted) return checkWhole(state, intent, executions);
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

/** § 24(1), § 32(2): no limit may step in once it has begun to trade. The figures would tell of hidden volume. */
function checkWhole(state: State, intent: Intent, executions: readonly Execution[]): Rejection | undefined {
  if (!isUnpriced(intent.market, intent)) return undefined;
  const rejection = checkGate(state, 'EXECUTION', [{ ...intent, executions }]);
  return rejection && withoutFigures(rejection);
}

/** The best first, as far as they are needed. */
function tranchesOf(state: State, market: Market, side: Side, taker: NewOrder, wanted: number): Tranche[] {
  const facing = market.side(opposite(side));
  const waitingAt =
    facing.unlimited.first &&
    marketOrderRule(market).meetingPrice(market, { side, price: taker.price }, facing.best?.price);
  const tranches =
    waitingAt === undefined ? [] : [waitingTranche(state, market, waitingAt, taker, [...facing.unlimited], wanted)];
  let found = total(tranches, ({ quantity }) => quantity);
  for (const level of facing.levels()) {
    if (found >= wanted) break;
    const tranche = trancheOf(market, level.price, [...level], taker);
    tranches.push(tranche);
    found += tranche.quantity;
  }
  return tranches;
}

/** Waiting market orders are counted on only if their members' limits let them trade at this price. */
function waitingTranche(
  state: State,
  market: Market,
  price: Price,
  taker: NewOrder,
  orders: readonly Order[],
  wanted: number,
): Tranche {
  const tranche = trancheOf(market, price, orders, taker);
  let left = wanted;
  const shares = orders.flatMap((order) => {
    const quantity = Math.min(left, openQuantity(order));
    left -= quantity;
    return quantity > 0 ? { market, order, quantity, legPrices: tranche.legPrices } : [];
  });
  return mayAllTrade(state, shares) ? tranche : { ...tranche, quantity: 0, isLast: true };
}

/** Later peaks of icebergs count too, unless they would queue behind an order that the taker must not meet. */
function trancheOf(market: Market, price: Price, orders: readonly Order[], taker: NewOrder): Tranche {
  const own = orders.findIndex((order) => mustNotMeet(order, taker));
  const quantity = own < 0 ? total(orders, openQuantity) : total(orders.slice(0, own), shownQuantity);
  const legPrices = priceLegs([{ market, side: opposite(taker.side), price }]);
  if (legPrices === undefined) return { price, legPrices: new Map(), quantity: 0, isLast: true };
  return { price, legPrices, quantity, isLast: own >= 0 };
}

/** For two legs with the ratios 1 or -1. */
function* tranchesOfLegs(state: State, { legs }: Market, taker: NewOrder): Generator<Tranche> {
  const books = legs.map(({ market, ratio }) => ({
    ratio,
    tranches: tranchesOf(state, market, sideIn(ratio, taker.side), taker, taker.quantity),
    taken: 0,
  }));
  for (;;) {
    const tops = books.flatMap(({ ratio, tranches: [top], taken }) =>
      top ? { ...top, price: ratio * top.price, quantity: top.quantity - taken } : [],
    );
    if (tops.length < books.length) return;
    const quantity = Math.min(...tops.map((top) => top.quantity));
    const isLast = tops.some((top) => top.isLast && top.quantity === quantity);
    const legPrices = new Map(tops.flatMap((top) => [...top.legPrices]));
    yield { price: total(tops, ({ price }) => price), legPrices, quantity, isLast };
    for (const book of books) {
      if ((book.taken += quantity) < (book.tranches[0]?.quantity ?? 0)) continue;
      book.tranches.shift();
      book.taken = 0;
    }
  }
}
