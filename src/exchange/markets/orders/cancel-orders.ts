import { deleteOrder } from '../../matching/order-life.ts';
import { endQuote, findQuote } from '../../matching/quote-life.ts';
import type { CancelReason } from '../../records/order.ts';
import type { Caller } from '../../records/user.ts';
import { checkNoneFrozen, checkNotFrozen } from '../../reference/freezes.ts';
import { findTrader, type OnBehalf } from '../../reference/traders.ts';
import type { State } from '../../state/state.ts';
import { Rejection } from '../../values/rejection.ts';
import { findOwnOpenOrder, type OrderReference } from './find-order.ts';
import { checkFilter, passesFilter, selectQuotes, type OrderFilter } from './order-filter.ts';

/** § 24(3): at any time, unless the book is frozen. */
export function cancelOrder(state: State, input: OrderReference & OnBehalf, caller: Caller) {
  const found = findOwnOpenOrder(state, input, caller);
  if (found instanceof Rejection) return found;
  const { order } = found;

  const rejection = checkNotFrozen(state, state.market(order.instrumentId));
  if (rejection) return rejection;
  deleteOrder(state, order, 'REQUESTED');
  return { order: { ...order } };
}

/** § 18(7): all of a member's orders, or those that match a filter. */
export function cancelOrders(state: State, input: OrderFilter & OnBehalf, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const { id } = trader.member;
  const frozen = (): Rejection | undefined =>
    checkNoneFrozen(
      state,
      state.openOrders.ofMember(id).filter((order) => passesFilter(state, input, order)),
    );
  return (
    checkFilter(state, id, input) ?? frozen() ?? { cancelledCount: withdrawFromBooks(state, id, 'REQUESTED', input) }
  );
}

/** Deletes a member's orders and quotes, suspended ones too. Returns the number of orders. */
export function withdrawFromBooks(
  state: State,
  memberId: string,
  reason: CancelReason,
  filter: OrderFilter = {},
): number {
  const orders = state.openOrders.ofMember(memberId).filter((order) => passesFilter(state, filter, order));
  for (const order of orders) deleteOrder(state, order, reason);
  for (const quote of selectQuotes(state, memberId, filter)) endQuote(state, quote, reason);
  return orders.length;
}

/** Cancel on disconnect. The server gives this command; no mutation does. */
export function endSessions(state: State, { sessions }: { readonly sessions: readonly string[] }) {
  const orders = [...new Set(sessions)].flatMap((session) => state.openOrders.ofSession(session));
  for (const order of orders) deleteOrder(state, order, 'DISCONNECT');
  for (const { isQuote, userId, instrumentId } of orders) {
    const quote = isQuote ? findQuote(state, userId, instrumentId) : undefined;
    if (quote) endQuote(state, quote, 'DISCONNECT');
  }
  return { cancelledCount: orders.length };
}
