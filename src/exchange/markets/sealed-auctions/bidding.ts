import { readBooking, type BookingInput } from '../../accounts/booking.ts';
import type { Auction } from '../../records/auction.ts';
import { NO_ALLOCATION, type Bid } from '../../records/bid.ts';
import type { Caller } from '../../records/user.ts';
import { readLimit } from '../../reference/products.ts';
import { findTrader, type OnBehalf, type Trader } from '../../reference/traders.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import { checkClientNamed, checkEligible } from '../../risk/bidders.ts';
import { checkResponsibility, type AlgoInput } from '../../risk/responsibility.ts';
import type { State } from '../../state/state.ts';
import { checkReason, type Optional } from '../../values/input.ts';
import { invariant, present } from '../../values/invariant.ts';
import { invalid, notFound, reject, Rejection } from '../../values/rejection.ts';
import { findRunningAuction } from './auction.ts';
import { checkBid, checkCallPhase } from './bid-checks.ts';
import { saveBid } from './bid.ts';

export interface PlaceBidInput extends BookingInput, OnBehalf, AlgoInput {
  readonly auction: string;
  readonly price: string;
  readonly quantity: number;
}

interface BidReference extends OnBehalf {
  readonly bid: string;
}

const UNDECIDED = { ...NO_ALLOCATION, withdrawal: null, withdrawalReason: null, withdrawalDecision: null };

/** § 38. The caller's secret is the bid's id. */
export function placeBid(state: State, input: PlaceBidInput, caller: Caller) {
  const auction = findRunningAuction(state, input.auction);
  if (auction instanceof Rejection) return auction;
  const bidder = findBidder(state, input, caller, auction);
  if (bidder instanceof Rejection) return bidder;
  const market = state.market(auction.instrumentId);
  const responsibleTraderId = input.responsibleTrader ?? null;
  const price =
    checkEligible(state, auction, bidder) ??
    checkResponsibility(state, bidder, market, responsibleTraderId) ??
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
    responsibleTraderId,
    enteredById: bidder.enteredBy?.id ?? null,
    enteredAt: state.now,
  };
  const place = {
    id,
    auctionId: auction.id,
    procedure: auction.procedure,
    instrumentId: market.id,
    date: state.today,
    rank: state.journal.next,
  };
  const bid: Bid = { ...place, ...origin, ...booking, price, quantity: input.quantity, status: 'LIVE', ...UNDECIDED };
  return checkBid(state, auction, bidder, bid) ?? { bid: saveBid(state, bid) };
}

/** § 18(7): a new price or a larger quantity makes it a later bid, which matters where time breaks ties. */
export function modifyBid(
  state: State,
  input: BidReference & AlgoInput & { readonly price?: Optional<string>; readonly quantity?: Optional<number> },
  caller: Caller,
) {
  const found = findOwnBid(state, input, caller);
  if (found instanceof Rejection) return found;
  const { auction, bidder, bid: old } = found;
  if ((input.price ?? input.quantity) == null) return invalid('Give a new price or quantity.');
  const market = state.market(auction.instrumentId);
  const responsibleTraderId = input.responsibleTrader ?? null;
  const price =
    checkCallPhase(state, auction, bidder) ??
    checkResponsibility(state, bidder, market, responsibleTraderId) ??
    (input.price == null ? old.price : readLimit('price', input.price, market));
  if (price instanceof Rejection) return price;

  const quantity = input.quantity ?? old.quantity;
  const rank = price !== old.price || quantity > old.quantity ? state.journal.next : old.rank;
  const changed = { ...old, price, quantity, rank, enteredById: bidder.enteredBy?.id ?? old.enteredById };
  // § 39(1): otherwise a trader could get past its limit by raising the bids of its colleagues.
  const isRaised = price > old.price || quantity > old.quantity;
  const bid = isRaised ? { ...changed, userId: bidder.user.id, responsibleTraderId } : changed;
  return (
    checkEligible(state, auction, bidder) ?? checkBid(state, auction, bidder, bid, old) ?? { bid: saveBid(state, bid) }
  );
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
  const { cite, isRegulated } = auctionRulesOf(auction);
  if (!isRegulated)
    return reject('NOT_PERMITTED', cite.call, 'In this auction a bid is deleted in the call phase only.');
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

function findBidder(state: State, input: OnBehalf, caller: Caller, auction: Auction | undefined): Trader | Rejection {
  const user = caller.user.role === 'SUPERVISION' ? state.tables.users.get(input.onBehalfOf ?? '') : undefined;
  const member = state.tables.members.get(user?.memberId ?? '');
  const takesRepresentatives =
    !auction || (auction.market === 'PRIMARY' && auctionRulesOf(auction).takesRepresentatives);
  if (member && user?.isRepresentative && !user.disabled && takesRepresentatives) {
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
