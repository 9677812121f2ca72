import { hasMade, type Auction } from '../records/auction.ts';
import type { TakenAllocation } from '../records/limits.ts';
import type { Trade } from '../records/trade.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { keyOf, sortedById } from '../values/keys.ts';
import { valueOf, type Money } from '../values/money.ts';
import { dayOf } from '../values/time.ts';
import { activeFills } from './fills.ts';

/** The sealed auction that made the trade, if one did. */
export function auctionBehind(state: State, trade: Trade): Auction | undefined {
  if (trade.kind !== 'SEALED_AUCTION') return undefined;
  return sortedById(state.tables.auctions.values()).find((each) => hasMade(each, trade));
}

/** What a member now holds of an auction's allocations. They are all recalled only if the auction has an order limit. */
export function heldFromAuction(state: State, auction: Auction, memberId: string): number {
  const fills = state.tables.trades
    .values()
    .flatMap((trade) => (hasMade(auction, trade) ? activeFills(state, trade) : []));
  return total(fills, (fill) => (fill.memberId === memberId && fill.side === 'BUY' ? fill.quantity : 0));
}

/** § 39(2). A bid counts for all of its day, so a bidder that takes its own allocation back adds nothing. */
export function takenValue(state: State, trade: Trade, memberId: string, quantity: number): Money {
  const isCounted = memberId === trade.buyerId && dayOf(trade.executedAt) === state.today;
  return valueOf(Math.max(trade.price, 0), isCounted ? 0 : quantity, trade.contractVolume);
}

export function countTakenAllocation(state: State, trade: Trade, memberId: string, userIds: readonly string[]): void {
  const before = state.tables.takenAllocations.get(keyOf(state.today, trade.id, memberId))?.userIds ?? [];
  const key = { date: state.today, tradeId: trade.id, memberId };
  recount(state, trade, { ...key, userIds: [...new Set([...before, ...userIds])] });
}

/** After fills of the trade have moved on or been cancelled. */
export function recountTakenAllocations(state: State, trade: Trade): void {
  if (trade.kind !== 'SEALED_AUCTION') return;
  for (const { memberId } of state.tables.fills.group(trade.id)) {
    const taken = state.tables.takenAllocations.get(keyOf(state.today, trade.id, memberId));
    if (taken) recount(state, trade, taken);
  }
}

function recount(state: State, trade: Trade, taken: Omit<TakenAllocation, 'value'>): void {
  const held = total(activeFills(state, trade), ({ memberId, side, countedOn, quantity }) =>
    memberId === taken.memberId && side === 'BUY' && countedOn === state.today ? quantity : 0,
  );
  state.tables.takenAllocations.save({ ...taken, value: takenValue(state, trade, taken.memberId, held).toFixed() });
}
