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

/** § 38(5): bids bind once the call phase is over, and then no measure against their bidder takes them. Returns how many went. */
export function deleteUnboundBids(state: State, bids: readonly Bid[]): number {
  const unbound = liveAmong(bids).filter(({ auctionId }) => state.tables.auctions.get(auctionId)?.status === 'CALL');
  for (const bid of unbound) saveBid(state, { ...bid, status: 'CANCELLED' });
  return unbound.length;
}

/** 0028a § 38(3) with § 49(5): a member that has reached its limit loses its bids for futures. Returns their number. */
export function deleteBidsAtLimit(state: State, memberId: string): number {
  const bids = state.tables.bids.group(memberId).filter((bid) => auctionRulesOf(bid).limits === 'PRE_TRADE');
  return deleteUnboundBids(state, bids);
}
