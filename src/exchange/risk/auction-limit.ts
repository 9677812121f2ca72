import { tradersOf, type Bid } from '../records/bid.ts';
import { auctionRulesOf } from '../releases/auction-procedures.ts';
import type { State } from '../state/state.ts';
import { Money, valueOf, type DecimalText } from '../values/money.ts';

/** The most that it can cost. A bid below zero may fail, so it makes no room for others. */
function valueOfBid(state: State, { instrumentId, price, quantity }: Bid): Money {
  return valueOf(Math.max(price, 0), quantity, state.market(instrumentId).instrument.contractVolume ?? '0');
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
