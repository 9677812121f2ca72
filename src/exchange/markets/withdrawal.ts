import { liveAmong } from '../records/bid.ts';
import type { CancelReason } from '../records/order.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { withdrawFromBooks } from './orders/cancel-orders.ts';
import { passesFilter, type OrderFilter } from './orders/order-filter.ts';
import { reduceVolumeBid } from './registration/volume-auction.ts';
import { deleteUnboundBids } from './sealed-auctions/bid.ts';

/** § 18(2), § 24(3): takes a member's orders, quotes and bids out of every form of trading. Returns how many went. */
export function withdrawEverywhere(
  state: State,
  memberId: string,
  reason: CancelReason,
  filter: OrderFilter = {},
): number {
  const bids = liveAmong(state.tables.bids.group(memberId)).filter((bid) =>
    passesFilter(state, filter, { ...bid, side: 'BUY' }),
  );
  const volumeBids = sortedById(state.tables.volumeBids.values()).filter(
    (bid) => bid.memberId === memberId && bid.status === 'OPEN' && passesFilter(state, filter, bid),
  );
  for (const bid of volumeBids) reduceVolumeBid(state, bid, bid.quantity);
  return volumeBids.length + deleteUnboundBids(state, bids) + withdrawFromBooks(state, memberId, reason, filter);
}
