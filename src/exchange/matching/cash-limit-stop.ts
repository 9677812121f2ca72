import { reachedCashLimit } from '../risk/cash-limits.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { deleteOrder } from './order-life.ts';
import { endQuote } from './quote-life.ts';

/**
 * 0028a § 38(3), 2013 § 35(3): a member that has reached its limit loses its orders in the products of those releases.
 * This follows every execution, so the one that reaches the limit is the member's last.
 */
export function stopOrdersAtLimit(state: State): void {
  if (state.reassessed.size === 0) return;
  const isAffected = ({ instrumentId }: { readonly instrumentId: string }): boolean =>
    state.market(instrumentId).rules.preTradeLimits === 'REFUSE_AND_DELETE';
  for (const memberId of state.reassessed) {
    if (!state.deletesAtCashLimit || reachedCashLimit(state, memberId) === undefined) continue;
    const orders = state.openOrders.ofMember(memberId).filter(isAffected);
    for (const order of orders) deleteOrder(state, order, 'CASH_LIMIT');
    const quotes = state.tables.quotes
      .values()
      .filter((quote) => quote.memberId === memberId && quote.status !== 'ENDED');
    for (const quote of sortedById(quotes).filter(isAffected)) endQuote(state, quote, 'CASH_LIMIT');
    state.stopped.set(memberId, (state.stopped.get(memberId) ?? 0) + orders.length);
  }
  state.reassessed.clear();
}
