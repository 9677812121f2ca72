import type { Day, Instant } from '../calendar/time.ts';
import { Money, valueOf, type DecimalText } from '../numbers/money.ts';
import type { Booking } from '../positions/position.ts';
import type { Trade } from '../positions/trade.ts';
import { auctionRulesOf, type AuctionProcedure } from '../reference/auction-procedures.ts';
import type { State } from '../state/state.ts';
import { sortedByRank } from '../state/table.ts';
import type { MemberBid } from './result.ts';

export type BidStatus = 'LIVE' | 'CANCELLED' | 'ALLOCATED' | 'UNSUCCESSFUL';
export type WithdrawalStatus = 'REQUESTED' | 'GRANTED' | 'REFUSED' | 'LAPSED';

/** § 38(4): a limited buy order in a sealed auction. Its id is random, so that it says nothing of other bids. */
export interface Bid extends MemberBid, Booking {
  readonly auctionId: number;
  /** Its auction's, which it outlives in memory. */
  readonly procedure: AuctionProcedure;
  readonly instrumentId: string;
  /** § 39(1): whose limits it uses. They entered it, or last raised its price or quantity. */
  readonly userId: string;
  readonly responsibleTraderId: string | null;
  readonly enteredById: string | null;
  readonly enteredAt: Instant;
  /** § 39(2): the day of its entry, and then that of its allocation. */
  readonly date: Day;
  readonly status: BidStatus;
  readonly allocatedQuantity: number;
  readonly tradeIds: readonly number[];
  /** § 39(2): what of its trades was cancelled on their own day, and so uses no limit. */
  readonly releasedQuantity: number;
  /** § 40(4): what the allocation costs, and when that is due. A future makes a position instead. */
  readonly payment: DecimalText | null;
  readonly dueOn: Day | null;
  /** § 38(5). */
  readonly withdrawal: WithdrawalStatus | null;
  readonly withdrawalReason: string | null;
  readonly withdrawalDecision: string | null;
}

export const NO_ALLOCATION = { allocatedQuantity: 0, tradeIds: [], releasedQuantity: 0, payment: null, dueOn: null };

export function saveBid(state: State, bid: Bid): Bid {
  state.tables.bids.save(bid);
  state.journal.record({ kind: 'BidChanged', bid });
  return bid;
}

/** In the order of their entry. */
export function liveAmong(bids: readonly Bid[]): Bid[] {
  return sortedByRank(bids.filter(({ status }) => status === 'LIVE'));
}

/** In the order of their entry. Bids are grouped by member, which every entry needs; this scan is for rare steps. */
export function bidsIn(state: State, auctionId: number, status: BidStatus): Bid[] {
  return sortedByRank(state.tables.bids.values().filter((bid) => bid.auctionId === auctionId && bid.status === status));
}

/** For a member that is barred. Once the call phase is over, its bids are binding (§ 38(5)). */
export function deleteBidsOf(state: State, memberId: string, productId?: string): void {
  for (const bid of liveAmong(state.tables.bids.group(memberId))) {
    const isInProduct = productId === undefined || state.market(bid.instrumentId).involves(productId);
    if (isInProduct && state.tables.auctions.get(bid.auctionId)?.status === 'CALL')
      saveBid(state, { ...bid, status: 'CANCELLED' });
  }
}

/** 0028a § 38(3) with § 49(5): a member that has reached its limit loses its bids for futures. Returns their number. */
export function deleteBidsAtLimit(state: State, memberId: string): number {
  const bids = liveAmong(state.tables.bids.group(memberId)).filter((bid) => auctionRulesOf(bid).limits === 'PRE_TRADE');
  for (const bid of bids) saveBid(state, { ...bid, status: 'CANCELLED' });
  return bids.length;
}

/** The most that it can cost. A bid below zero may fail, so it makes no room for others. */
function valueOfBid(state: State, { instrumentId, price, quantity }: Bid): Money {
  return valueOf(Math.max(price, 0), quantity, state.market(instrumentId).instrument.contractVolume ?? '0');
}

/** The user, and behind an algo account the trader too (§ 11(4)). */
export function tradersOf({ userId, responsibleTraderId }: Bid): string[] {
  return responsibleTraderId === null ? [userId] : [userId, responsibleTraderId];
}

/** § 39(2): a cancelled trade gives back the limit that it used. */
export function releaseAllocation(state: State, { id, buyerId, quantity }: Trade): void {
  const bid = state.tables.bids
    .group(buyerId)
    .find(({ date, tradeIds }) => date === state.today && tradeIds.includes(id));
  if (bid) state.tables.bids.save({ ...bid, releasedQuantity: bid.releasedQuantity + quantity });
}

export function raisesValue(state: State, bid: Bid, old?: Bid): boolean {
  return valueOfBid(state, bid).gt(old ? valueOfBid(state, old) : 0);
}

/** § 39(2): the value of the live bids, also of those entered before midnight, and what the day's allocations cost. */
export function auctionExposure(state: State, bids: readonly Bid[], userId?: string): Money {
  const counted = (bid: Bid): Money | DecimalText => {
    if (auctionRulesOf(bid).limits !== 'CASH' || (userId !== undefined && !tradersOf(bid).includes(userId))) return '0';
    if (bid.status === 'LIVE') return valueOfBid(state, bid);
    if (bid.date !== state.today || bid.payment === null) return '0';
    return Money.max(bid.payment, 0)
      .times(bid.allocatedQuantity - bid.releasedQuantity)
      .dividedBy(bid.allocatedQuantity);
  };
  return bids.reduce((sum, bid) => sum.plus(counted(bid)), new Money(0));
}

/** § 38(5): a bid binds unless its withdrawal was granted in time. */
export function lapsed(bid: Bid): Bid {
  return bid.withdrawal === 'REQUESTED' ? { ...bid, withdrawal: 'LAPSED' } : bid;
}
