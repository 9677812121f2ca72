import { deleteOrder } from '../matching/order-life.ts';
import { endQuote } from '../matching/quote-life.ts';
import { runUntilQuiet } from '../matching/until-quiet.ts';
import { reachedCashLimit } from '../risk/cash-limits.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { selectQuotes } from './orders/order-filter.ts';
import { deleteBidsAtLimit } from './sealed-auctions/bid.ts';

/** 0028a § 38(3), 2013 § 35(3): a member that has reached its limit loses its orders in the products of those releases. */
export function stopMembersAtLimit(state: State): void {
  const isAffected = ({ instrumentId }: { readonly instrumentId: string }): boolean =>
    state.market(instrumentId).rules.preTradeLimits === 'REFUSE_AND_DELETE';
  for (const memberId of state.reassessed) {
    state.reassessed.delete(memberId);
    if (!state.deletesAtCashLimit || reachedCashLimit(state, memberId) === undefined) continue;
    const orders = state.openOrders.ofMember(memberId).filter(isAffected);
    for (const order of orders) deleteOrder(state, order, 'CASH_LIMIT');
    for (const quote of selectQuotes(state, memberId, {}).filter(isAffected)) endQuote(state, quote, 'CASH_LIMIT');
    const deleted = orders.length + deleteBidsAtLimit(state, memberId);
    if (deleted === 0) continue;
    runUntilQuiet(state);
    notify(
      state,
      memberId,
      'DELETION',
      `Orders of ${memberId} have been deleted: ${deleted} in all.`,
      'Its cash limit is reached.',
    );
  }
}
