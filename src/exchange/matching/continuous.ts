import type { Market } from '../book/market.ts';
import { deleteOrder } from '../book/order-life.ts';
import { openQuantity, type Order, type Side } from '../book/order.ts';
import type { Queue } from '../book/queue.ts';
import type { Price } from '../numbers/price.ts';
import type { State } from '../state/state.ts';
import { execute } from './execution.ts';
import { marketOrderRule } from './market-orders.ts';
import { planMatch } from './match.ts';
import { bestOffer } from './offers.ts';
import { preventSelfMatch } from './self-match.ts';

/**
 * § 25(2): an incoming order trades as far as it can, and what is left rests unless it is restricted.
 * What that sets off in turn is left to `settle`.
 */
export function processIncoming(state: State, market: Market, incoming: Order): void {
  const isTrading = market.phase === 'TRADING' && market.rules.matches;
  const isRestricted = incoming.condition === 'IMMEDIATE_OR_CANCEL';
  if (incoming.price === null) {
    // § 25(5): a market order joins those that were there before it.
    market.rest(incoming);
    if (isTrading && incoming.type === 'MARKET') tryMarketOrders(state, market, incoming.side);
  } else {
    // § 28(1): its stop counts from its entry, for the market orders that go before it may reach that price.
    market.stops.add(incoming);
    if (isTrading) matchLimitOrder(state, market, incoming, incoming.price);
    if (incoming.status === 'OPEN' && !isRestricted) market.side(incoming.side).add(incoming);
  }
  if (incoming.status === 'OPEN' && isRestricted) deleteOrder(state, incoming, 'EXECUTION_CONDITION');
}

function matchLimitOrder(state: State, market: Market, incoming: Order, limit: Price): void {
  do {
    // § 26: the limit is a reference for the market orders of its own side, and they go first.
    tryMarketOrders(state, market, incoming.side, limit);
  } while (
    takeBest(state, market, { first: incoming, quantity: openQuantity(incoming), orders: [incoming] }, limit) &&
    incoming.status === 'OPEN'
  );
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

/** Makes one match with the best offer. Returns false if there is none. */
function takeBest(state: State, market: Market, takers: Takers, limit: Price): boolean {
  const offer = bestOffer(market, takers.first, limit, takers.quantity);
  if (offer === undefined) return false;
  const match = planMatch(
    [...offer.sources, { market, queues: [takers.orders], perUnit: offer.perUnit }],
    offer.legPrices,
  );
  if (!preventSelfMatch(state, match)) execute(state, match, 'ORDER_BOOK');
  return true;
}
