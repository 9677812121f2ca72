import { sortedByRank } from '../values/keys.ts';
import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Day, Instant } from '../values/time.ts';
import type { AuctionProcedure } from './auction.ts';
import type { Booking } from './position.ts';

export interface PricedBid {
  readonly id: string;
  readonly price: Price;
  readonly quantity: number;
  /** The lower was entered, or last changed, earlier. */
  readonly rank: number;
}

export interface MemberBid extends PricedBid {
  readonly memberId: string;
}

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

/** In the order of their entry. */
export function liveAmong(bids: readonly Bid[]): Bid[] {
  return sortedByRank(bids.filter(({ status }) => status === 'LIVE'));
}

/** The user, and behind an algo account the trader too (§ 11(4)). */
export function tradersOf({ userId, responsibleTraderId }: Bid): string[] {
  return responsibleTraderId === null ? [userId] : [userId, responsibleTraderId];
}

/** § 38(5): a bid binds unless its withdrawal was granted in time. */
export function lapsed(bid: Bid): Bid {
  return bid.withdrawal === 'REQUESTED' ? { ...bid, withdrawal: 'LAPSED' } : bid;
}
