import { readBooking, type BookingInput } from '../../accounts/booking.ts';
import { saveRegistration } from '../../accounts/registrations.ts';
import type { Authority } from '../../records/mandate.ts';
import {
  authorityOn,
  awaitedSides,
  isLive,
  type Commitment,
  type Registration,
  type RegistrationRoute,
} from '../../records/registration.ts';
import type { Caller } from '../../records/user.ts';
import { findTradingMember, memberOf } from '../../reference/members.ts';
import { findTrader, REGISTRATION_ROLES, type OnBehalf, type Trader } from '../../reference/traders.ts';
import { checkMandate } from '../../risk/authority.ts';
import { actorOf, type AlgoInput } from '../../risk/responsibility.ts';
import { checkAdmission } from '../../risk/restrictions.ts';
import type { State } from '../../state/state.ts';
import { serialOf, type Optional } from '../../values/input.ts';
import { invalid, notFound, reject, Rejection } from '../../values/rejection.ts';
import { opposite, type Side } from '../../values/side.ts';
import { checkAgent, checkAgentStillAble, checkStillAble, checkWithinLimits } from './commitments.ts';
import {
  afterConfirmation,
  BROKER_BOOKING,
  findResent,
  initiate,
  isForDailyCheck,
  readGiveUp,
  type InitiationInput,
} from './initiation.ts';
import { firstMarket, readRegistrationTerms, termsOf, type RegistrationTerms } from './terms.ts';

interface CommitmentInput extends BookingInput, AlgoInput {
  readonly giveUpTo?: Optional<string>;
}

export interface OfferRegistrationInput extends InitiationInput, CommitmentInput {
  readonly side: Side;
  readonly counterparty: string;
  readonly counterpartyClient?: Optional<string>;
}

/** § 28c(1)-(2), § 28d(1)-(2). */
export function offerRegistration(state: State, input: OfferRegistrationInput, caller: Caller) {
  const trader = findTrader(state, input, caller, REGISTRATION_ROLES);
  if (trader instanceof Rejection) return trader;
  const resent = findResent(state, trader, input);
  if (resent) return resent;
  const terms = checkAdmission(trader.member) ?? readRegistrationTerms(state, input);
  if (terms instanceof Rejection) return terms;
  const { side } = input;
  const commitment =
    checkInitiator(terms, side) ??
    checkCounterparty(state, trader, input) ??
    readOwnCommitment(state, trader, terms, side, input);
  if (commitment instanceof Rejection) return commitment;

  const own = { memberId: trader.member.id, confirmerId: null, commitment };
  // Who is whose client is not for the offerer to learn, so one without a mandate is passed over in silence.
  const { counterparty, counterpartyClient: client } = input;
  const confirmerId = client == null || checkMandate(state, 'CLIENT', counterparty, client) ? null : client;
  const other = { memberId: counterparty, confirmerId, commitment: null };
  const sides = side === 'BUY' ? { BUY: own, SELL: other } : { BUY: other, SELL: own };
  return initiate(state, trader, input, terms, { route: commitment.giveUp ? 'BUYER_ONLY' : 'BILATERAL', sides });
}

function checkInitiator(terms: RegistrationTerms, side: Side): Rejection | undefined {
  if (side === 'BUY' || firstMarket(terms).product.kind === 'SPOT') return undefined;
  return reject('NOT_PERMITTED', '§ 28d(1)', 'In derivatives only the buyer initiates a registration.');
}

function checkCounterparty(state: State, { member }: Trader, input: OfferRegistrationInput): Rejection | undefined {
  const counterparty = findTradingMember(state, input.counterparty);
  if (counterparty instanceof Rejection) return counterparty;
  if (counterparty.id === member.id)
    return reject('NOT_PERMITTED', '§ 28a(1)', 'The counterparty must be another member.');
  if (input.counterpartyClient !== member.id) return undefined;
  return reject('NOT_PERMITTED', '§ 28a(1)', 'Nobody confirms its own offer.');
}

function readOwnCommitment(
  state: State,
  trader: Trader,
  terms: RegistrationTerms,
  side: Side,
  input: CommitmentInput,
  authority?: Authority,
): Commitment | Rejection {
  const { member, enteredBy } = trader;
  const booking = readBooking(input, firstMarket(terms));
  if (booking instanceof Rejection) return booking;
  const giveUp = input.giveUpTo == null ? null : readGiveUp(state, trader, terms, input.giveUpTo, booking);
  if (giveUp instanceof Rejection) return giveUp;
  // A booking that is meant for the client must not close the broker's own position while the take-up waits.
  const held = giveUp?.booking ? BROKER_BOOKING : booking;
  const commitment = {
    memberId: member.id,
    booking: held,
    isEnteredByOther: enteredBy !== null,
    traderId: trader.user.id,
    giveUp,
  };
  return (
    checkWithinLimits(state, { ...actorOf(trader, input), side, account: held.account, authority }, terms) ?? commitment
  );
}

/** § 28a(3): an authorised client confirms for the member, on its agent account. */
function readClientCommitment(
  state: State,
  client: Trader,
  terms: RegistrationTerms,
  side: Side,
  memberId: string,
  input: CommitmentInput,
): Commitment | Rejection {
  if (input.giveUpTo != null) return invalid('A client that confirms for a member cannot give the trade up.');
  const booking =
    checkAgent(state, actorOf(client, input), terms) ??
    readBooking({ ...input, client: client.member.id }, firstMarket(terms));
  if (booking instanceof Rejection) return booking;
  const member = memberOf(state, memberId);
  const commitment = { memberId, booking, isEnteredByOther: true, giveUp: null };
  const authority = { kind: 'CLIENT', memberId, agentId: client.member.id } as const;
  return (
    checkWithinLimits(state, { member, user: null, side, account: booking.account, authority }, terms) ?? commitment
  );
}

interface RegistrationInput extends OnBehalf {
  readonly registration: string;
}

export interface ConfirmRegistrationInput extends RegistrationInput, CommitmentInput {
  readonly side?: Optional<Side>;
}

/** § 28c(2), § 28d(3), § 28e(4). */
export function confirmRegistration(state: State, input: ConfirmRegistrationInput, caller: Caller) {
  const found = findAwaited(state, input, caller);
  if (found instanceof Rejection) return found;
  const { trader, registration, side } = found;
  const terms = termsOf(state, registration);
  const { memberId } = registration.sides[side];
  const commitment =
    checkConfirmable(registration, terms, input) ??
    (memberId === trader.member.id
      ? readOwnCommitment(state, trader, terms, side, input, authorityOn(registration, side))
      : readClientCommitment(state, trader, terms, side, memberId, input));
  if (commitment instanceof Rejection) return commitment;
  const rejection = checkOthers(state, registration, terms, opposite(side));
  if (rejection) return rejection;

  // § 28e(6): a direct trade stays the broker's entry in the member's name, although the member approves it.
  const isEnteredByOther = commitment.isEnteredByOther || registration.route === 'DIRECT';
  const confirmedSide = { ...registration.sides[side], commitment: { ...commitment, isEnteredByOther } };
  const confirmed = saveRegistration(state, {
    ...registration,
    route: commitment.giveUp ? routeWithSellerGiveUp(registration.route) : registration.route,
    isStp: registration.isStp || isForDailyCheck(trader, commitment.giveUp !== null),
    sides: { ...registration.sides, [side]: confirmedSide },
  });
  return { registration: afterConfirmation(state, confirmed, [side]) };
}

function routeWithSellerGiveUp(route: RegistrationRoute): RegistrationRoute {
  return route === 'BUYER_ONLY' ? 'GIVE_UP' : 'SELLER_ONLY';
}

function checkConfirmable(
  { route }: Registration,
  terms: RegistrationTerms,
  input: CommitmentInput,
): Rejection | undefined {
  const stopped = terms.items.find(({ market }) =>
    ['HALTED', 'CLOSED', 'POST_TRADING_RESTRICTED'].includes(market.phase),
  )?.market;
  if (stopped)
    return reject('WRONG_PHASE', '§ 14(1)', `Nothing can be confirmed in ${stopped.id} while it is ${stopped.phase}.`);
  if (route === 'DIRECT' && input.giveUpTo != null) {
    return reject(
      'NOT_PERMITTED',
      '§ 28e(4)',
      'A direct trade is approved in the name of the buyer and the seller, without giveUpTo.',
    );
  }
  return undefined;
}

/** In a volume auction they are asked at its end. */
function checkOthers(
  state: State,
  registration: Registration,
  terms: RegistrationTerms,
  side: Side,
): Rejection | undefined {
  if (registration.status !== 'PENDING') return undefined;
  const { commitment } = registration.sides[side];
  // The broker of a direct trade need be on neither side.
  return (
    checkAgentStillAble(state, memberOf(state, registration.initiatorId), terms) ??
    (commitment ? checkStillAble(state, { ...commitment, side }, authorityOn(registration, side), terms) : undefined)
  );
}

export function declineRegistration(state: State, input: RegistrationInput, caller: Caller) {
  const found = findAwaited(state, input, caller);
  return found instanceof Rejection ? found : endOffer(state, found.registration, 'DECLINED');
}

export function withdrawRegistration(state: State, input: RegistrationInput, caller: Caller) {
  const found = findOwn(state, input, caller);
  if (found instanceof Rejection) return found;
  const { trader, registration } = found;
  if (registration.initiatorId === trader.member.id) return endOffer(state, registration, 'WITHDRAWN');
  return reject(
    'NOT_PERMITTED',
    '§ 28a(1)',
    `Only ${registration.initiatorId} can withdraw the registration ${registration.id}.`,
  );
}

function endOffer(state: State, registration: Registration, status: 'DECLINED' | 'WITHDRAWN') {
  if (registration.status === 'PENDING') return { registration: saveRegistration(state, { ...registration, status }) };
  return reject(
    'WRONG_PHASE',
    '0067a § 28h(3)',
    'Its volume auction runs to the end; withdraw the bid instead, or leave it unconfirmed.',
  );
}

function findOwn(state: State, input: RegistrationInput, caller: Caller) {
  const trader = findTrader(state, input, caller, REGISTRATION_ROLES);
  if (trader instanceof Rejection) return trader;
  const registration = findLiveRegistration(state, trader.member.id, input.registration);
  return registration instanceof Rejection ? registration : { trader, registration };
}

/** The side that waits for the caller's word. */
function findAwaited(state: State, input: RegistrationInput & { readonly side?: Optional<Side> }, caller: Caller) {
  const found = findOwn(state, input, caller);
  if (found instanceof Rejection) return found;
  const { registration, trader } = found;
  const { id } = trader.member;
  const side = awaitedSides(registration).find((each) => {
    const { memberId, confirmerId } = registration.sides[each];
    return (
      (input.side ?? each) === each &&
      (memberId === id || (confirmerId === id && !checkMandate(state, 'CLIENT', memberId, id)))
    );
  });
  return side
    ? { ...found, side }
    : reject('NOT_PERMITTED', '§ 28a(1)', `The registration ${registration.id} does not wait for ${id}.`);
}

/** Somebody else's registration looks like none. */
function findLiveRegistration(state: State, memberId: string, id: string): Registration | Rejection {
  const registration = state.tables.registrations.get(serialOf(id));
  if (!registration?.partyIds.includes(memberId)) return notFound('registration', id);
  return isLive(registration)
    ? registration
    : reject('NO_LONGER_OPEN', '§ 28a(1)', `The registration ${id} is ${registration.status}.`);
}
