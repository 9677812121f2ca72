import type { Market } from '../book/market.ts';
import type { CancelReason, Order } from '../records/order.ts';
import { quoteId, type Quote } from '../records/quote.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { opposite, SIDES, type Side } from '../values/side.ts';
import { deleteOrder } from './order-life.ts';

/** A quote with copies of those of its orders that the command had in hand. */
export type QuoteResult = Quote & { readonly orders: Partial<Record<Side, Order>> };

export function findQuote(state: State, userId: string, instrumentId: string): Quote | undefined {
  const quote = state.tables.quotes.get(quoteId(userId, instrumentId));
  return quote?.status === 'ENDED' ? undefined : quote;
}

export function openSide(state: State, quote: Quote | undefined, side: Side): Order | undefined {
  const order = quote && state.tables.orders.get(side === 'BUY' ? quote.bidOrderId : quote.askOrderId);
  return order?.status === 'OPEN' ? order : undefined;
}

export function openSides(state: State, quote: Quote | undefined): Order[] {
  return SIDES.flatMap((side) => openSide(state, quote, side) ?? []);
}

export function otherSideOf(state: State, { userId, instrumentId, side }: Order): Order | undefined {
  return openSide(state, findQuote(state, userId, instrumentId), opposite(side));
}

export function saveQuote(state: State, quote: Quote): Quote {
  state.tables.quotes.save(quote);
  return quote;
}

export function resultOf(quote: Quote, orders: readonly Order[]): QuoteResult {
  return { ...quote, orders: Object.fromEntries(orders.map((order) => [order.side, { ...order }])) };
}

export function endQuote(state: State, quote: Quote, reason: CancelReason): QuoteResult {
  const orders = openSides(state, quote);
  for (const order of orders) deleteOrder(state, order, reason);
  return resultOf(saveQuote(state, { ...quote, status: 'ENDED', suspended: null }), orders);
}

/** § 21(5): for the end of the day, when their orders have expired. */
export function endQuotesIn(state: State, market: Market): void {
  for (const quote of sortedById(state.tables.quotes.group(market.id))) {
    if (quote.status !== 'ENDED') saveQuote(state, { ...quote, status: 'ENDED', suspended: null });
  }
}
