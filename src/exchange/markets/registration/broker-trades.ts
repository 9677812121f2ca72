import { readBooking, type BookingInput } from '../../accounts/booking.ts';
import type { RegistrationRoute, RegistrationSide } from '../../records/registration.ts';
import type { Caller } from '../../records/user.ts';
import { findTradingMember, memberOf } from '../../reference/members.ts';
import { findTrader, REGISTRATION_ROLES, type Trader } from '../../reference/traders.ts';
import { checkBroker, checkMandate } from '../../risk/authority.ts';
import { actorOf } from '../../risk/responsibility.ts';
import type { State } from '../../state/state.ts';
import { reject, Rejection } from '../../values/rejection.ts';
import { SIDES, type Side } from '../../values/side.ts';
import { checkNoRequestId, runBatch, type Retriable } from '../batch.ts';
import { checkAgent, checkWithinLimits } from './commitments.ts';
import { BROKER_BOOKING, findResent, initiate, readGiveUp, type InitiationInput } from './initiation.ts';
import { autoConfirms, checkBrokerable, isStraightThrough } from './mandates.ts';
import { firstMarket, readRegistrationTerms, type RegistrationTerms } from './terms.ts';
import { readAuctionEnd } from './volume-auction.ts';

interface PartyInput extends BookingInput {
  readonly member: string;
}

export interface RegisterBrokerTradeInput extends InitiationInput {
  readonly route: RegistrationRoute;
  readonly buyer: PartyInput;
  readonly seller: PartyInput;
}

/** § 28e(4): the two routes on which a broker enters both sides. */
export function registerBrokerTrade(state: State, input: RegisterBrokerTradeInput, caller: Caller) {
  const broker = findTrader(state, input, caller, REGISTRATION_ROLES);
  if (broker instanceof Rejection) return broker;
  const resent = findResent(state, broker, input);
  if (resent) return resent;
  const terms = checkRoute(broker, input) ?? readRegistrationTerms(state, input);
  if (terms instanceof Rejection) return terms;
  const auctionEnd =
    checkAgent(state, actorOf(broker, input), terms) ??
    checkBrokerable(broker.member, terms) ??
    readAuctionEnd(state, firstMarket(terms), broker);
  if (auctionEnd instanceof Rejection) return auctionEnd;
  const readSide = input.route === 'DIRECT' ? readDirectSide : readGivenUpSide;
  const buyer = readSide(state, broker, terms, input.buyer);
  if (buyer instanceof Rejection) return buyer;
  const seller = readSide(state, broker, terms, input.seller);
  if (seller instanceof Rejection) return seller;

  // A client's limits come last, so that an entry which fails anyway learns nothing of them.
  const sides = { BUY: buyer, SELL: seller };
  const isOwn = (side: Side): boolean => sides[side].memberId === broker.member.id;
  const check = (side: Side): Rejection | undefined => {
    const { memberId, commitment } = sides[side];
    if (commitment === null) return undefined;
    const actor = isOwn(side) ? actorOf(broker, input) : { member: memberOf(state, memberId), user: null };
    return checkWithinLimits(state, { ...actor, side, account: commitment.booking.account }, terms);
  };
  return (
    [...SIDES.filter(isOwn), ...SIDES.filter((side) => !isOwn(side))].map(check).find(Boolean) ??
    initiate(state, broker, input, terms, { route: input.route, sides })
  );
}

export function registerBrokerTrades(
  state: State,
  input: { readonly trades: readonly (RegisterBrokerTradeInput & Retriable)[] },
  caller: Caller,
) {
  return runBatch(
    state,
    'trades',
    input.trades,
    (trade) => checkNoRequestId(trade) ?? registerBrokerTrade(state, trade, caller),
  );
}

function checkRoute({ member }: Trader, { route, buyer, seller }: RegisterBrokerTradeInput): Rejection | undefined {
  const rejection = checkBroker(member);
  if (rejection) return rejection;
  if (buyer.member === member.id && seller.member === member.id)
    return reject('NOT_PERMITTED', '§ 28a(1)', 'At least one side must be another member.');
  if (route === 'DIRECT' || route === 'GIVE_UP') return undefined;
  return reject(
    'NOT_PERMITTED',
    '§ 28e(4)',
    `A ${route} trade is offered and confirmed; this mutation takes GIVE_UP or DIRECT.`,
  );
}

/** § 28f(3): the broker's own side is always approved. */
function readGivenUpSide(
  state: State,
  broker: Trader,
  terms: RegistrationTerms,
  party: PartyInput,
): RegistrationSide | Rejection {
  const { member, enteredBy } = broker;
  const booking = readBooking(party, firstMarket(terms));
  if (booking instanceof Rejection) return booking;
  const giveUp = readGiveUp(state, broker, terms, party.member, booking);
  if (giveUp instanceof Rejection) return giveUp;
  const commitment = {
    memberId: member.id,
    booking: BROKER_BOOKING,
    isEnteredByOther: enteredBy !== null,
    traderId: broker.user.id,
    giveUp,
  };
  return { memberId: member.id, confirmerId: null, commitment };
}

/** § 28f(3)-(4): a client's side is approved automatically, or waits for the client. */
function readDirectSide(
  state: State,
  broker: Trader,
  terms: RegistrationTerms,
  party: PartyInput,
): RegistrationSide | Rejection {
  const member = findTradingMember(state, party.member);
  if (member instanceof Rejection) return member;
  const isOwn = member.id === broker.member.id;
  const booking =
    (isOwn ? undefined : checkMandate(state, 'BROKER', member.id, broker.member.id)) ??
    readBooking(party, firstMarket(terms));
  if (booking instanceof Rejection) return booking;
  const waiting = { memberId: member.id, confirmerId: null, commitment: null };
  if (!isOwn && !(isStraightThrough(broker) && autoConfirms(state, member.id, broker.member.id))) return waiting;
  const commitment = {
    memberId: member.id,
    booking,
    isEnteredByOther: !isOwn || broker.enteredBy !== null,
    traderId: isOwn ? broker.user.id : null,
    giveUp: null,
  };
  return { ...waiting, commitment };
}
