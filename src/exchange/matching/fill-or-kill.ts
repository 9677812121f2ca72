import { priceLegs, type LegPrices } from '../book/leg-prices.ts';
import { marketOrderRule } from '../book/market-orders.ts';
import type { Market } from '../book/market.ts';
import { openQuantity, shownQuantity, type Order } from '../records/order.ts';
import { checkGate } from '../risk/gate.ts';
import type { Execution, Intent } from '../risk/intent.ts';
import { withoutFigures } from '../risk/limit-holders.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { present } from '../values/invariant.ts';
import { formatPrice, type Price } from '../values/price.ts';
import { reject, Rejection } from '../values/rejection.ts';
import { isWithinLimit, opposite, sideIn, type Side } from '../values/side.ts';
import { serveMarketOrders } from './continuous.ts';
import { isInDynamicCorridor } from './corridors.ts';
import { deleteOrder, type NewOrder } from './order-life.ts';
import { mustNotMeet } from './self-match.ts';
import { isUnpriced, mayAllTrade } from './standing-orders.ts';

/** What a taker would get at one price. */
interface Tranche {
  readonly price: Price;
  readonly legPrices: LegPrices;
  readonly quantity: number;
  /** Set where self-match prevention or a limit would step in next. Nothing behind that is counted on. */
  readonly isLast: boolean;
  readonly isFromLegs?: boolean;
}

/** 0028a § 20(3), § 25(3), § 42(3): whether the order would trade in full at once, without interrupting trading. */
export function checkFillable(
  state: State,
  intent: Intent,
  taker: NewOrder,
  againstLegs: boolean,
): Rejection | undefined {
  const plan = planFill(state, intent, taker, againstLegs);
  return plan instanceof Rejection ? plan : undefined;
}

/**
 * 0028a § 40(2): market orders that wait in a leg go before a combined order that has been found fillable. Its plan has
 * left room for them, but their trades can set off a limit or self-match prevention. If too little is left, it is killed.
 */
export function makeWayForMarketOrders(state: State, intent: Intent, order: Order): void {
  const legs = intent.market.legs
    .map(({ market, ratio }) => ({ market, side: sideIn(ratio, order.side) }))
    .filter(({ market, side }) => market.side(side).unlimited.first);
  if (legs.length === 0) return;
  const plan = planFill(state, intent, order, true);
  const furthest = plan instanceof Rejection ? undefined : plan.findLast(({ isFromLegs }) => isFromLegs);
  if (furthest === undefined) return;
  for (const { market, side } of legs)
    serveMarketOrders(state, market, side, present(furthest.legPrices.get(market), 'a price for each leg'));
  if (order.status === 'OPEN' && checkFillable(state, intent, order, true))
    deleteOrder(state, order, 'EXECUTION_CONDITION');
}

/** What it would take, the best first. */
function planFill(state: State, intent: Intent, taker: NewOrder, againstLegs: boolean): Tranche[] | Rejection {
  const { market } = intent;
  const { side, price: limit } = taker;
  // Market orders that are waiting on its own side go first.
  const ahead = market.side(side).unlimited.quantity;
  const wanted = ahead + taker.quantity;
  const tranches = [
    ...tranchesOf(state, market, side, taker, wanted),
    ...(againstLegs ? tranchesOfLegs(state, market, taker) : []),
  ];
  const taken: Tranche[] = [];
  let found = 0;
  let reference = market.referencePrice;
  for (const tranche of tranches.sort((a, b) => (a.price - b.price) * (side === 'BUY' ? 1 : -1))) {
    const { price, quantity, isLast } = tranche;
    if (!isWithinLimit(side, price, limit ?? price)) break;
    if (!isInDynamicCorridor(market, price, reference)) {
      const message = `The order would need ${formatPrice(price)}, which lies outside the dynamic corridor.`;
      return reject('PRICE_OUT_OF_RANGE', '0028a § 27(3)', message);
    }
    const own = Math.min(found + quantity, wanted) - Math.max(found, ahead);
    if (own > 0) taken.push({ ...tranche, quantity: own });
    if ((found += quantity) >= wanted) return checkWhole(state, intent, taken) ?? taken;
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

/** What is left once others have taken `ahead`. */
function behind(ahead: number, tranches: readonly Tranche[]): Tranche[] {
  let left = ahead;
  return tranches.flatMap((tranche) => {
    const gone = Math.min(left, tranche.quantity);
    left -= gone;
    return gone < tranche.quantity || tranche.isLast ? { ...tranche, quantity: tranche.quantity - gone } : [];
  });
}

/** For two legs with the ratios 1 or -1. */
function* tranchesOfLegs(state: State, { legs }: Market, taker: NewOrder): Generator<Tranche> {
  const books = legs.map(({ market, ratio }) => {
    const side = sideIn(ratio, taker.side);
    const ahead = market.side(side).unlimited.quantity;
    return { ratio, tranches: behind(ahead, tranchesOf(state, market, side, taker, ahead + taker.quantity)), taken: 0 };
  });
  for (;;) {
    const tops = books.flatMap(({ ratio, tranches: [top], taken }) =>
      top ? { ...top, price: ratio * top.price, quantity: top.quantity - taken } : [],
    );
    if (tops.length < books.length) return;
    const quantity = Math.min(...tops.map((top) => top.quantity));
    const isLast = tops.some((top) => top.isLast && top.quantity === quantity);
    const legPrices = new Map(tops.flatMap((top) => [...top.legPrices]));
    yield { price: total(tops, ({ price }) => price), legPrices, quantity, isLast, isFromLegs: true };
    for (const book of books) {
      if ((book.taken += quantity) < (book.tranches[0]?.quantity ?? 0)) continue;
      book.tranches.shift();
      book.taken = 0;
    }
  }
}
