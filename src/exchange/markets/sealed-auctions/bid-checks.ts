import type { BookingInput } from '../../accounts/booking.ts';
import type { Auction } from '../../records/auction.ts';
import { liveAmong, tradersOf, type Bid } from '../../records/bid.ts';
import { mayTrade } from '../../records/member.ts';
import type { Trader } from '../../reference/traders.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import { auctionExposure, raisesValue } from '../../risk/auction-limit.ts';
import { checkPositionCapacity } from '../../risk/capacity.ts';
import { checkCashLimits, checkWithinCashLimit } from '../../risk/cash-limits.ts';
import type { Intent } from '../../risk/intent.ts';
import { checkOrderLimits } from '../../risk/order-limits.ts';
import { checkRestrictions } from '../../risk/restrictions.ts';
import type { State } from '../../state/state.ts';
import { total } from '../../values/integers.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { reject, type Rejection } from '../../values/rejection.ts';
import { formatInstant, MINUTE } from '../../values/time.ts';
import { secretOf } from './auction.ts';

/** § 38(3). */
const ON_BEHALF_CUT_OFF = 10 * MINUTE;

/** § 42 lifts the Regulation's rules on bidders for secondary auctions. */
function restrictsBidders(auction: Auction): boolean {
  return auction.market === 'PRIMARY' && auctionRulesOf(auction).isRegulated;
}

/** § 38(1), § 41(2). */
export function checkEligible(state: State, auction: Auction, { member }: Trader): Rejection | undefined {
  const { cite } = auctionRulesOf(auction);
  if (!member.roles.includes('AUCTION_BIDDER') && (restrictsBidders(auction) || !mayTrade(member))) {
    return reject('NOT_PERMITTED', cite.bidders, `${member.id} is not admitted to bid in this auction.`);
  }
  if (auction.market === 'PRIMARY' && auction.offers.some(({ auctioneerId }) => auctioneerId === member.id)) {
    return reject(
      'NOT_PERMITTED',
      cite.bidders,
      `${member.id} is an auctioneer in this auction, and cannot bid in it.`,
    );
  }
  const isExcluded = secretOf(state, auction).excludedIds.includes(member.id);
  return isExcluded
    ? reject('NOT_PERMITTED', cite.exclusion, `${member.id} has been excluded from this auction.`)
    : undefined;
}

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

/** § 38(4). */
export function checkClientNamed(auction: Auction, { account, client }: BookingInput): Rejection | undefined {
  if (!restrictsBidders(auction) || account !== 'A1' || client != null) return undefined;
  return reject('INVALID_INPUT', '§ 38(4)', 'A customer bid must name its client.');
}

/** § 38(4), and the limits that the auction's procedure has. */
export function checkBid(state: State, auction: Auction, bidder: Trader, bid: Bid, old?: Bid): Rejection | undefined {
  const market = state.market(bid.instrumentId);
  if (market.phase === 'HALTED')
    return reject('WRONG_PHASE', '§ 14(1)', `${market.id} is halted; bids can only be deleted.`);
  const { limits } = auctionRulesOf(auction);
  return (
    checkQuantity(bid.quantity, market.lotSize) ??
    checkRestrictions(state, bidder.member, market) ??
    checkOrderLimit(state, auction, bid) ??
    (limits === 'CASH' ? checkExposure(state, bidder, bid, old) : undefined) ??
    (limits === 'PRE_TRADE' ? checkPreTradeLimits(state, bidder, bid, old) : undefined)
  );
}

/** 0028a § 30(4), § 49(3); 2013 § 45(4). It is a limit for the participant, so its bids count together. */
function checkOrderLimit(state: State, { id, orderLimit }: Auction, bid: Bid): Rejection | undefined {
  if (orderLimit === null) return undefined;
  const others = liveAmong(state.tables.bids.group(bid.memberId)).filter(
    (other) => other.auctionId === id && other.id !== bid.id,
  );
  const sum = total([...others, bid], ({ quantity }) => quantity);
  if (sum <= orderLimit) return undefined;
  const message = `${bid.memberId} would bid for ${sum} contracts; the order limit is ${orderLimit}.`;
  return reject('ORDER_LIMIT_EXCEEDED', auctionRulesOf(bid).cite.quantity, message);
}

/** § 39(3). A change that adds nothing to an exposure passes a limit that has been lowered since. */
function checkExposure(state: State, { member }: Trader, bid: Bid, old?: Bid): Rejection | undefined {
  const bids = [...state.tables.bids.group(member.id).filter(({ id }) => id !== bid.id), bid];
  const isRaised = raisesValue(state, bid, old);
  const tradersBefore = old ? tradersOf(old) : [];
  const check = (userId?: string): Rejection | undefined =>
    checkWithinCashLimit(state, { member, userId, scope: 'AUCTIONS', rule: '§ 39(3)' }, () =>
      auctionExposure(state, bids, userId),
    );
  const traders = tradersOf(bid).filter((userId) => isRaised || !tradersBefore.includes(userId));
  return (isRaised ? check() : undefined) ?? traders.map(check).find(Boolean);
}

/** 0028a § 49(5), 2013 § 45(5). A bid that keeps its rank has only become smaller, and is no new order. */
function checkPreTradeLimits(state: State, { member, user }: Trader, bid: Bid, old?: Bid): Rejection | undefined {
  if (bid.rank === old?.rank) return undefined;
  const { price, quantity, account } = bid;
  const market = state.market(bid.instrumentId);
  const added = quantity - (old?.quantity ?? 0);
  const intent: Intent = { member, user, tradingType: 'ORDER_BOOK', market, side: 'BUY', price, quantity, added };
  return (
    checkOrderLimits(state, intent) ??
    checkCashLimits(state, intent) ??
    checkPositionCapacity(state, member, market, { side: 'BUY', account }, quantity)
  );
}
