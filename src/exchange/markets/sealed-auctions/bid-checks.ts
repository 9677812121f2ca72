import type { Auction } from '../../records/auction.ts';
import { lapsed, type Bid } from '../../records/bid.ts';
import type { Trader } from '../../reference/traders.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import { checkGate } from '../../risk/gate.ts';
import { isReduction, type Intent } from '../../risk/intent.ts';
import { notify } from '../../state/announcements.ts';
import type { State } from '../../state/state.ts';
import { present } from '../../values/invariant.ts';
import { reject, type Rejection } from '../../values/rejection.ts';
import { formatInstant, MINUTE } from '../../values/time.ts';
import { bidsIn, saveBid } from './bid.ts';

/** § 38(3). */
const ON_BEHALF_CUT_OFF = 10 * MINUTE;

/** § 38(2)-(3). */
export function checkCallPhase(state: State, auction: Auction, { enteredBy }: Trader): Rejection | undefined {
  const { id, status, closesAt } = auction;
  const { cite, isRegulated } = auctionRulesOf(auction);
  if (status !== 'CALL') {
    const message = `Bids are entered, changed and deleted in the call phase; the auction ${id} is ${status}.`;
    return reject('WRONG_PHASE', cite.call, message);
  }
  const cutOff = closesAt - ON_BEHALF_CUT_OFF;
  if (!isRegulated || enteredBy === null || state.now <= cutOff) return undefined;
  return reject('WRONG_PHASE', '§ 38(3)', `Bids on behalf were taken until ${formatInstant(cutOff)}.`);
}

/** § 38(4), and the limits that the auction's procedure has. */
export function checkBid(state: State, auction: Auction, bidder: Trader, bid: Bid, old?: Bid): Rejection | undefined {
  const market = state.market(bid.instrumentId);
  if (market.phase === 'HALTED' && !isReduction({ bid, old }))
    return reject('WRONG_PHASE', '§ 14(1)', `${market.id} is halted; bids can only be reduced or deleted.`);
  return checkGate(state, 'BID', [intentOf(state, bidder, { auction, bid, old })]);
}

/** Before pricing, so that no bid which may not be allocated has a part in the price. */
export function deleteBarredBids(state: State, auction: Auction): void {
  for (const bid of bidsIn(state, auction.id, 'LIVE')) {
    const member = present(state.tables.members.get(bid.memberId), 'a bidder');
    const rejection = checkGate(state, 'ALLOCATION', [
      intentOf(state, { member, user: null }, { auction, bid, old: bid }),
    ]);
    if (rejection === undefined) continue;
    saveBid(state, { ...lapsed(bid), status: 'CANCELLED' });
    notify(state, member.id, 'DELETION', `The bid ${bid.id} has been deleted before pricing.`, rejection.message);
  }
}

function intentOf(
  state: State,
  { member, user }: Pick<Intent, 'member' | 'user'>,
  bidding: NonNullable<Intent['bidding']>,
): Intent {
  const { instrumentId, price, quantity, account } = bidding.bid;
  const size = { quantity, added: quantity - (bidding.old?.quantity ?? 0) };
  const market = state.market(instrumentId);
  return { member, user, tradingType: 'ORDER_BOOK', market, side: 'BUY', account, price, ...size, bidding };
}
