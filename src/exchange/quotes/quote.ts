import type { Market } from '../book/market.ts';
import { deleteOrder } from '../book/order-life.ts';
import { opposite, SIDES, type CancelReason, type Order, type SelfMatchPrevention, type Side } from '../book/order.ts';
import { formatPrice, type Price } from '../numbers/price.ts';
import type { Booking } from '../positions/position.ts';
import { reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { keyOf, sortedById } from '../state/table.ts';
import { passesFilter, type OrderFilter } from '../trading/order-filter.ts';

export type QuoteStatus = 'ACTIVE' | 'SUSPENDED' | 'ENDED';

export interface QuoteSide {
  readonly price: Price;
  /** What is still open. */
  readonly quantity: number;
}

/** A side that has traded in full, or was deleted, is missing. */
export type QuoteSides = Partial<Record<Side, QuoteSide>>;

export interface QuoteBooking extends Booking {
  readonly selfMatchPrevention: SelfMatchPrevention | null;
}

/** § 21(1): a limited buy order and a limited sell order from one entry. A user has one in each instrument. */
export interface Quote extends QuoteBooking {
  readonly id: string;
  readonly memberId: string;
  readonly userId: string;
  readonly instrumentId: string;
  readonly status: QuoteStatus;
  readonly bidOrderId: number;
  readonly askOrderId: number;
  /** While it is suspended: what reactivation will enter. */
  readonly suspended: QuoteSides | null;
}

/** A quote with copies of those of its orders that the command had in hand. */
export type QuoteResult = Quote & { readonly orders: Partial<Record<Side, Order>> };

export function quoteId(userId: string, instrumentId: string): string {
  return keyOf(userId, instrumentId);
}

export function findQuote(state: State, userId: string, instrumentId: string): Quote | undefined {
  const quote = state.tables.quotes.get(quoteId(userId, instrumentId));
  return quote?.status === 'ENDED' ? undefined : quote;
}

export function selectQuotes(state: State, memberId: string, filter: OrderFilter): Quote[] {
  const isSelected = (quote: Quote): boolean =>
    quote.memberId === memberId && quote.status !== 'ENDED' && passesFilter(state, filter, quote);
  const { quotes } = state.tables;
  return sortedById((filter.instrument == null ? quotes.values() : quotes.group(filter.instrument)).filter(isSelected));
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

export function checkBidBelowAsk(bid: Price | null | undefined, ask: Price | null | undefined): Rejection | undefined {
  if (bid == null || ask == null || bid < ask) return undefined;
  return reject('INVALID_PRICE', '§ 21(1)', `The bid ${formatPrice(bid)} must be below the ask ${formatPrice(ask)}.`);
}

/** § 21(3), (5): one side may be changed on its own, as long as it stays part of a quote. */
export function checkQuoteSide(state: State, order: Order): Rejection | undefined {
  if (order.validity !== 'GOOD_FOR_DAY')
    return reject('INVALID_INPUT', '§ 21(5)', 'A quote is valid for the day only.');
  const other = otherSideOf(state, order)?.price;
  return order.side === 'BUY' ? checkBidBelowAsk(order.price, other) : checkBidBelowAsk(other, order.price);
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
