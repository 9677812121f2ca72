import { liveAmong, type Bid, type BidStatus } from '../../records/bid.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import type { State } from '../../state/state.ts';
import { sortedByRank } from '../../values/keys.ts';

export function saveBid(state: State, bid: Bid): Bid {
  state.tables.bids.save(bid);
  state.journal.record({ kind: 'BidChanged', bid });
  return bid;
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
