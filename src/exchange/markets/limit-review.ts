import type { Market } from '../book/market.ts';
import { holdToLimits, keepOrDelete } from '../matching/standing-orders.ts';
import { runUntilQuiet } from '../matching/until-quiet.ts';
import { isUnderTradeLimit } from '../risk/trade-limit.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { sortedByRank } from '../values/keys.ts';
import { deleteBidsAtLimit } from './sealed-auctions/bid.ts';

/** Ends a journal entry: deletes what no longer fits a limit because of it, and runs what that sets off. */
export function reviewLimits(state: State): void {
  const { position } = state.journal;
  for (const memberId of state.overdrawn) holdToLimits(state, state.openOrders.ofMember(memberId));
  // A cancellation may have changed a reference price too.
  revalueSpreads(state, state.overdrawn.size > 0 ? state.sortedMarkets() : state.touched);
  state.overdrawn.clear();
  if (state.journal.position !== position) runUntilQuiet(state);
  for (const [memberId, orders] of state.stopped) finishStop(state, memberId, orders);
  state.stopped.clear();
}

/** § 32(2): what a combined order would cost moves with the prices and the volumes of its legs. */
export function revalueSpreads(state: State, changed: Iterable<Market>): void {
  const spreads = [...changed].flatMap(({ combinations }) => [...combinations]).filter(isUnderTradeLimit);
  if (spreads.length === 0) return;
  const orders = [...new Set(spreads)].flatMap((spread) => [...spread.orders]);
  for (const order of sortedByRank(orders).reverse()) keepOrDelete(state, 'REVALUATION', order);
}

/** 0028a § 38(3), § 49(5): bids go the way of orders, and one notice tells of both. */
function finishStop(state: State, memberId: string, orders: number): void {
  const deleted = orders + deleteBidsAtLimit(state, memberId);
  if (deleted === 0) return;
  notify(
    state,
    memberId,
    'DELETION',
    `Orders of ${memberId} have been deleted: ${deleted} in all.`,
    'Its cash limit is reached.',
    'WHOLE',
  );
}
