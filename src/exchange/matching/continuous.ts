import { marketOrderRule } from '../book/market-orders.ts';
import type { Market } from '../book/market.ts';
import type { Queue } from '../book/queue.ts';
import { admits } from '../records/call.ts';
import { openQuantity, type Order } from '../records/order.ts';
import type { State } from '../state/state.ts';
import { invariant } from '../values/invariant.ts';
import type { Price } from '../values/price.ts';
import { isWithinLimit, opposite, type Side } from '../values/side.ts';
import { interruptsTrading } from './corridors.ts';
import { determinePrice, execute } from './execution.ts';
import { bestLiquidity } from './liquidity.ts';
import { acceptSurplus } from './market-balancing.ts';
import { planMatch } from './match.ts';
import { bringBack, deleteOrder, setAside } from './order-life.ts';
import { pathsToTake } from './paths.ts';
import { preventSelfMatch } from './self-match.ts';
import { preventBreach } from './standing-orders.ts';

/**
 * § 25(2): an incoming order trades as far as it can, and what is left rests unless it is restricted.
 * What that sets off in turn is left to `runUntilQuiet`.
 */
export function processIncoming(state: State, market: Market, incoming: Order, againstLegs = false): void {
  // An execution before it may have taken its member to a limit.
  if (!isOpen(incoming)) return;
  if (!admits(market.instrument.call, incoming.validity)) {
    if (!incoming.isSetAside) setAside(state, market, incoming);
    acceptSurplus(state, market, incoming);
    return;
  }
  if (incoming.isSetAside) bringBack(state, incoming);
  const isTrading = market.phase === 'TRADING' && market.rules.matches;
  const mayRest = incoming.condition !== 'IMMEDIATE_OR_CANCEL';
  if (incoming.price === null || incoming.type === 'STOP_LIMIT') {
    // § 25(5): a market order joins those that were there before it.
    market.rest(incoming);
    if (isTrading && incoming.type === 'MARKET') tryMarketOrders(state, market, incoming.side);
  } else {
    // § 28(1): its stop counts from its entry, for the market orders that go before it may reach that price.
    market.stops.add(incoming);
    if (isTrading) matchLimitOrder(state, market, incoming, incoming.price, againstLegs);
    if (incoming.status === 'OPEN' && mayRest) market.side(incoming.side).add(incoming);
  }
  if (incoming.status === 'OPEN' && !mayRest) deleteOrder(state, incoming, 'EXECUTION_CONDITION');
  invariant(incoming.condition !== 'FILL_OR_KILL' || incoming.status === 'FILLED', 'a fill-or-kill order is filled');
}

function matchLimitOrder(state: State, market: Market, incoming: Order, limit: Price, againstLegs: boolean): void {
  const { side } = incoming;
  do {
    if (market.rules.marketOrders === 'NEAR_LAST_PRICE') noteContractPrice(state, market, side, limit);
    // § 26: the limit is a reference for the market orders of its own side, and they go first.
    tryMarketOrders(state, market, side, limit);
  } while (
    takeBest(
      state,
      market,
      { first: incoming, quantity: openQuantity(incoming), orders: [incoming] },
      limit,
      againstLegs,
    ) &&
    incoming.status === 'OPEN'
  );
}

/** 0028a § 40(1): the price at which two limit orders could trade is the new last contract price. */
function noteContractPrice(state: State, market: Market, side: Side, limit: Price): void {
  const { best } = market.side(opposite(side));
  if (best && isWithinLimit(side, best.price, limit)) determinePrice(state, market, best.price);
}

/** § 26: the waiting market orders of one side take what lies within their bound, the earliest first. */
export function tryMarketOrders(state: State, market: Market, side: Side, incomingLimit?: Price): void {
  const { unlimited } = market.side(side);
  if (unlimited.first === undefined) return;
  const bound = marketOrderRule(market).bound(market, side, incomingLimit);
  if (bound !== undefined) takeAll(state, market, unlimited, bound);
}

/** Lets resting orders take, as if they had just come in. */
export function takeAll(state: State, market: Market, orders: Queue, limit: Price): void {
  while (orders.first && takeBest(state, market, { first: orders.first, quantity: orders.quantity, orders }, limit));
}

interface Takers {
  readonly first: Order;
  readonly quantity: number;
  readonly orders: Iterable<Order>;
}

/** Makes one match at the best price. Returns false if there is none. */
function takeBest(state: State, market: Market, takers: Takers, limit: Price, againstLegs = false): boolean {
  if (market.phase !== 'TRADING' || !isOpen(takers.first)) return false;
  const paths = pathsToTake(market, againstLegs);
  const liquidity = bestLiquidity(market, takers.first, limit, takers.quantity, paths);
  if (liquidity === undefined) return false;
  if (takers.first.price === null && !marketOrderRule(market).tradesAt(market, liquidity.price)) return false;
  const match = planMatch(
    [...liquidity.sources, { market, queues: [takers.orders], perUnit: liquidity.perUnit }],
    liquidity.legPrices,
  );
  if (preventBreach(state, match)) return true;
  if (interruptsTrading(state, market, liquidity.price)) return false;
  if (!preventSelfMatch(state, match)) execute(state, match, 'ORDER_BOOK');
  return true;
}

function isOpen({ status }: Order): boolean {
  return status === 'OPEN';
}
