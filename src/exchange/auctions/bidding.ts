import { formatInstant, MINUTE } from '../calendar/time.ts';
import { checkReason, type Optional } from '../input.ts';
import { invariant, present } from '../invariant.ts';
import { checkWithinCashLimit } from '../limits/cash-limits.ts';
import { checkRestrictions } from '../limits/restrictions.ts';
import { checkQuantity } from '../numbers/quantity.ts';
import { readBooking, type BookingInput } from '../positions/position.ts';
import { mayTrade } from '../reference/members.ts';
import { readLimit } from '../reference/products.ts';
import { findUser, saveUser, type Caller } from '../reference/users.ts';
import { invalid, notFound, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { findTrader, type OnBehalf, type Trader } from '../trading/trader.ts';
import { findRunningAuction, type Auction } from './auction.ts';
import { auctionExposure, saveBid, valueOfBid, type Bid } from './bid.ts';
import { secretOf } from './clearing.ts';

export interface PlaceBidInput extends BookingInput, OnBehalf {
  readonly auction: string;
  readonly price: string;
  readonly quantity: number;
}

interface BidReference extends OnBehalf {
  readonly bid: string;
}

/** § 38(3). */
const ON_BEHALF_CUT_OFF = 10 * MINUTE;
const UNDECIDED = {
  allocatedQuantity: 0,
  payment: null,
  dueOn: null,
  withdrawal: null,
  withdrawalReason: null,
  withdrawalDecision: null,
};

/** § 38. The caller's secret is the bid's id. */
export function placeBid(state: State, input: PlaceBidInput, caller: Caller) {
  const auction = findRunningAuction(state, input.auction);
  if (auction instanceof Rejection) return auction;
  const bidder = findBidder(state, input, caller, auction);
  if (bidder instanceof Rejection) return bidder;
  const market = state.market(auction.instrumentId);
  const price =
    checkEligible(state, auction, bidder) ??
    checkCallPhase(state, auction, bidder) ??
    readLimit('price', input.price, market);
  if (price instanceof Rejection) return price;
  const booking = checkClientNamed(auction, input) ?? readBooking(input, market);
  if (booking instanceof Rejection) return booking;

  const id = present(caller.secret, "a bid's id");
  invariant(state.tables.bids.get(id) === undefined, "a bid's id is new");
  const origin = {
    memberId: bidder.member.id,
    userId: bidder.user.id,
    enteredById: bidder.enteredBy?.id ?? null,
    enteredAt: state.now,
  };
  const place = {
    id,
    auctionId: auction.id,
    instrumentId: market.id,
    date: state.today,
    rank: state.journal.next,
  };
  const bid: Bid = { ...place, ...origin, ...booking, price, quantity: input.quantity, status: 'LIVE', ...UNDECIDED };
  return checkBid(state, bidder, bid) ?? { bid: saveBid(state, bid) };
}

/** § 18(7): a new price or a larger quantity makes it a later bid, which matters where time breaks ties. */
export function modifyBid(
  state: State,
  input: BidReference & { readonly price?: Optional<string>; readonly quantity?: Optional<number> },
  caller: Caller,
) {
  const found = findOwnBid(state, input, caller);
  if (found instanceof Rejection) return found;
  const { auction, bidder, bid: old } = found;
  if ((input.price ?? input.quantity) == null) return invalid('Give a new price or quantity.');
  const market = state.market(auction.instrumentId);
  const price =
    checkCallPhase(state, auction, bidder) ??
    (input.price == null ? old.price : readLimit('price', input.price, market));
  if (price instanceof Rejection) return price;

  const quantity = input.quantity ?? old.quantity;
  const rank = price !== old.price || quantity > old.quantity ? state.journal.next : old.rank;
  const bid = { ...old, price, quantity, rank, enteredById: bidder.enteredBy?.id ?? old.enteredById };
  return checkEligible(state, auction, bidder) ?? checkBid(state, bidder, bid, old) ?? { bid: saveBid(state, bid) };
}

export function cancelBid(state: State, input: BidReference, caller: Caller) {
  const found = findOwnBid(state, input, caller);
  if (found instanceof Rejection) return found;
  return (
    checkCallPhase(state, found.auction, found.bidder) ?? { bid: saveBid(state, { ...found.bid, status: 'CANCELLED' }) }
  );
}

/** § 10(4), § 38(5): between the call phase and pricing, a bidder may ask to have a mistaken bid withdrawn. */
export function requestBidWithdrawal(state: State, input: BidReference & { readonly reason: string }, caller: Caller) {
  const found = checkReason(input) ?? findOwnBid(state, input, caller);
  if (found instanceof Rejection) return found;
  const { auction, bid } = found;
  if (auction.status !== 'PRICING')
    return reject('WRONG_PHASE', '§ 38(5)', 'The call phase is still open; cancel the bid.');
  if (bid.withdrawal !== null)
    return reject('NO_LONGER_OPEN', '§ 38(5)', `The withdrawal of this bid is ${bid.withdrawal} already.`);
  return { bid: saveBid(state, { ...bid, withdrawal: 'REQUESTED', withdrawalReason: input.reason }) };
}

export function decideBidWithdrawal(
  state: State,
  input: { readonly bid: string; readonly grant: boolean; readonly reason: string },
) {
  const bid = checkReason(input) ?? state.tables.bids.get(input.bid) ?? notFound('bid', input.bid);
  if (bid instanceof Rejection) return bid;
  if (bid.withdrawal === 'LAPSED')
    return reject('WRONG_PHASE', '§ 38(5)', 'The request has lapsed, since the bid is no longer live.');
  if (bid.withdrawal !== 'REQUESTED')
    return reject('NOT_PERMITTED', '§ 38(5)', 'A bid is withdrawn only at a request that is still open.');
  const outcome = input.grant
    ? ({ status: 'CANCELLED', withdrawal: 'GRANTED' } as const)
    : ({ withdrawal: 'REFUSED' } as const);
  return { bid: saveBid(state, { ...bid, ...outcome, withdrawalDecision: input.reason }) };
}

/** § 13(2): someone who is no trader may be named to instruct the exchange in primary auctions. */
export function setRepresentative(state: State, input: { readonly user: string; readonly representative: boolean }) {
  const user = findUser(state, input.user);
  if (user instanceof Rejection) return user;
  if (user.memberId === null || user.role === 'ALGO')
    return reject('NOT_PERMITTED', '§ 13(2)', `${user.id} is no person of a member.`);
  return saveUser(state, { ...user, isRepresentative: input.representative });
}

function findBidder(state: State, input: OnBehalf, caller: Caller, auction: Auction | undefined): Trader | Rejection {
  const user = caller.user.role === 'SUPERVISION' ? state.tables.users.get(input.onBehalfOf ?? '') : undefined;
  const member = state.tables.members.get(user?.memberId ?? '');
  if (member && user?.isRepresentative && !user.disabled && auction?.market !== 'SECONDARY') {
    return { member, user, enteredBy: caller.user, sessionId: null };
  }
  return findTrader(state, input, caller);
}

/** A rival's bid looks like none. */
function findOwnBid(state: State, input: BidReference, caller: Caller) {
  const bid = state.tables.bids.get(input.bid);
  const bidder = findBidder(state, input, caller, state.tables.auctions.get(bid?.auctionId ?? 0));
  if (bidder instanceof Rejection) return bidder;
  if (bid?.memberId !== bidder.member.id) return notFound('bid', input.bid);
  if (bid.status === 'CANCELLED') return reject('NO_LONGER_OPEN', '§ 38(2)', `The bid ${bid.id} is CANCELLED.`);
  if (bid.status !== 'LIVE') return reject('WRONG_PHASE', '§ 38(2)', `The auction ${bid.auctionId} has ended.`);
  return { bid, bidder, auction: present(state.tables.auctions.get(bid.auctionId), 'the auction of a live bid') };
}

/** § 38(1), which § 42 lifts for secondary auctions, and § 41(2). */
function checkEligible(state: State, auction: Auction, { member }: Trader): Rejection | undefined {
  if (!member.roles.includes('AUCTION_BIDDER') && !(auction.market === 'SECONDARY' && mayTrade(member))) {
    return reject('NOT_PERMITTED', '§ 38(1)', `${member.id} is not admitted to bid in this auction.`);
  }
  if (auction.market === 'PRIMARY' && auction.offers.some(({ auctioneerId }) => auctioneerId === member.id)) {
    return reject('NOT_PERMITTED', '§ 38(1)', `${member.id} is an auctioneer in this auction, and cannot bid in it.`);
  }
  const isExcluded = secretOf(state, auction).excludedIds.includes(member.id);
  return isExcluded
    ? reject('NOT_PERMITTED', '§ 41(2)', `${member.id} has been excluded from this auction.`)
    : undefined;
}

/** § 38(2)-(3). */
function checkCallPhase(state: State, { id, status, closesAt }: Auction, { enteredBy }: Trader): Rejection | undefined {
  if (status !== 'CALL') {
    return reject(
      'WRONG_PHASE',
      '§ 38(2)',
      `Bids are entered, changed and deleted in the call phase; the auction ${id} is ${status}.`,
    );
  }
  const cutOff = closesAt - ON_BEHALF_CUT_OFF;
  if (enteredBy === null || state.now <= cutOff) return undefined;
  return reject('WRONG_PHASE', '§ 38(3)', `Bids on behalf were taken until ${formatInstant(cutOff)}.`);
}

/** § 38(4), which § 42 lifts for secondary auctions. */
function checkClientNamed({ market }: Auction, { account, client }: BookingInput): Rejection | undefined {
  if (market === 'SECONDARY' || account !== 'A1' || client != null) return undefined;
  return reject('INVALID_INPUT', '§ 38(4)', 'A customer bid must name its client.');
}

/** § 38(4), § 39(3). A change that lowers the bid's value passes a limit that has been lowered since. */
function checkBid(state: State, { member }: Trader, bid: Bid, old?: Bid): Rejection | undefined {
  const market = state.market(bid.instrumentId);
  if (market.phase === 'HALTED')
    return reject('WRONG_PHASE', '§ 14(1)', `${market.id} is halted; bids can only be deleted.`);
  const rise = valueOfBid(state, bid).minus(old ? valueOfBid(state, old) : 0);
  return (
    checkQuantity(bid.quantity, market.lotSize) ??
    checkRestrictions(state, member, market) ??
    (rise.gt(0)
      ? checkWithinCashLimit(state, member, 'AUCTIONS', () => auctionExposure(state, member.id, state.today).plus(rise))
      : undefined)
  );
}
