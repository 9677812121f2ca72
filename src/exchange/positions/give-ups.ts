import { findMarket } from '../book/find-market.ts';
import type { Side } from '../book/order.ts';
import type { Instant } from '../calendar/time.ts';
import { serialOf, type Optional } from '../input.ts';
import { present } from '../invariant.ts';
import type { Price } from '../numbers/price.ts';
import { includeParty } from '../objections/records.ts';
import { findTradingMember, memberOf, type Member } from '../reference/members.ts';
import type { Caller, User } from '../reference/users.ts';
import { withoutFigures } from '../registration/commitments.ts';
import { invalid, notFound, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../state/table.ts';
import { checkAdmission, checkCommitment, checkRemoval } from '../trading/entry-checks.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf } from '../trading/trader.ts';
import { bookFill, reverseFill, splitFill, successorOf, type Fill } from './fill.ts';
import { checkParts, findHolding } from './holding.ts';
import { readBooking, type Booking, type BookingInput } from './position.ts';
import { linkedTrades, tradeOf, tradingTypeOf, type Trade } from './trade.ts';

export type GiveUpStatus = 'PENDING' | 'ACCEPTED' | 'DECLINED' | 'CANCELLED';

/** § 43(4): the offer of a fill to another member. The position stays where it is until that member takes it up. */
export interface GiveUp {
  readonly id: number;
  readonly status: GiveUpStatus;
  readonly tradeId: number;
  readonly fillId: number;
  readonly registrationId: number | null;
  readonly fromId: string;
  readonly toId: string;
  readonly instrumentId: string;
  readonly side: Side;
  readonly price: Price;
  readonly quantity: number;
  readonly offeredAt: Instant;
  readonly decidedAt: Instant | null;
}

export interface GiveUpTradeInput extends OnBehalf {
  readonly fill: string;
  readonly to: string;
  readonly quantity?: Optional<number>;
}

/** To give up a part, the fill is separated first. */
export function giveUpTrade(state: State, input: GiveUpTradeInput, caller: Caller) {
  const holding = findHolding(state, input, caller);
  if (holding instanceof Rejection) return holding;
  const { fill, trade, market } = holding;
  const taker = checkUnsettled(state, trade) ?? findTradingMember(state, input.to);
  if (taker instanceof Rejection) return taker;
  if (taker.id === fill.memberId) return invalid('To move a fill within the member, use transferTrade.');
  const quantity = input.quantity ?? fill.quantity;
  const parts = [quantity, fill.quantity - quantity];
  const rejection = quantity === fill.quantity ? undefined : checkParts(fill, market, parts);
  if (rejection) return rejection;

  const [given = fill] = quantity === fill.quantity ? [] : splitFill(state, trade, fill, parts);
  return { giveUp: offerGiveUp(state, given, taker.id, null) };
}

export function offerGiveUp(state: State, fill: Fill, toId: string, registrationId: number | null): GiveUp {
  const { tradeId, instrumentId, side, price, quantity } = fill;
  const terms = {
    tradeId,
    fillId: fill.id,
    registrationId,
    fromId: fill.memberId,
    toId,
    instrumentId,
    side,
    price,
    quantity,
  };
  return saveGiveUp(state, {
    id: state.journal.next,
    status: 'PENDING',
    ...terms,
    offeredAt: state.now,
    decidedAt: null,
  });
}

interface GiveUpInput extends OnBehalf {
  readonly giveUp: string;
}

export function acceptGiveUp(state: State, input: GiveUpInput & BookingInput, caller: Caller) {
  const found = findPending(state, input, caller, 'toId');
  if (found instanceof Rejection) return found;
  const { giveUp, member, user } = found;
  const booking = readBooking(input, state.market(giveUp.instrumentId));
  if (booking instanceof Rejection) return booking;
  return (
    checkTakeUp(state, giveUp, member, user, booking) ??
    checkGiver(state, giveUp) ?? { giveUp: takeUp(state, giveUp, booking) }
  );
}

export function declineGiveUp(state: State, input: GiveUpInput, caller: Caller) {
  const found = findPending(state, input, caller, 'toId');
  return found instanceof Rejection ? found : { giveUp: endGiveUp(state, found.giveUp, 'DECLINED') };
}

export function withdrawGiveUp(state: State, input: GiveUpInput, caller: Caller) {
  const found = findPending(state, input, caller, 'fromId');
  return found instanceof Rejection ? found : { giveUp: endGiveUp(state, found.giveUp, 'CANCELLED') };
}

/** The taker's limits apply at the moment of the take-up. */
export function checkTakeUp(
  state: State,
  giveUp: GiveUp,
  member: Member,
  user: User | null,
  { account }: Booking,
): Rejection | undefined {
  const { side, price, quantity } = giveUp;
  const market = findMarket(state, giveUp.instrumentId);
  if (market instanceof Rejection) return market;
  const trade = tradeOf(state, giveUp);
  const size = { quantity, added: quantity, contractVolume: trade.contractVolume };
  return (
    checkUnsettled(state, trade) ??
    checkAdmission(member) ??
    checkCommitment(state, { member, user, tradingType: tradingTypeOf(trade), market, side, price, ...size }, account)
  );
}

/** A broker's sides were each checked when it entered them, and are meant to leave one after the other. */
function checkGiver(state: State, giveUp: GiveUp): Rejection | undefined {
  const { registrationId, fromId, instrumentId, side, price, quantity } = giveUp;
  if (registrationId !== null) return undefined;
  const trade = tradeOf(state, giveUp);
  const giver = { member: memberOf(state, fromId), user: null, tradingType: tradingTypeOf(trade) };
  const size = { quantity, added: quantity, contractVolume: trade.contractVolume };
  const rejection = checkRemoval(state, { ...giver, market: state.market(instrumentId), side, price, ...size });
  return rejection && withoutFigures(rejection, fromId);
}

/** § 6: what has been delivered and paid for cannot be handed on. */
function checkUnsettled({ today }: State, { id, settlementDay }: Trade): Rejection | undefined {
  if (settlementDay === null || settlementDay >= today) return undefined;
  return reject('WRONG_PHASE', '§ 43(4)', `The trade ${id} was settled on ${settlementDay}.`);
}

export function takeUp(state: State, giveUp: GiveUp, booking: Booking): GiveUp {
  const trade = tradeOf(state, giveUp);
  const fill = present(state.tables.fills.get(giveUp.fillId), 'the fill of a give-up');
  reverseFill(state, trade, fill, 'GIVE_UP');
  const taken = {
    ...successorOf(fill),
    ...booking,
    memberId: giveUp.toId,
    isEnteredByOther: true,
    countedOn: state.today,
  };
  bookFill(state, trade, taken, 'TAKE_UP');
  includeParty(state, linkedTrades(state, trade), giveUp.toId);
  return endGiveUp(state, giveUp, 'ACCEPTED');
}

export function pendingGiveUps(giveUps: readonly GiveUp[]): GiveUp[] {
  return sortedById(giveUps.filter(({ status }) => status === 'PENDING'));
}

export function endGiveUp(state: State, giveUp: GiveUp, status: GiveUpStatus): GiveUp {
  return saveGiveUp(state, { ...giveUp, status, decidedAt: state.now });
}

function findPending(state: State, input: GiveUpInput, caller: Caller, role: 'fromId' | 'toId') {
  const trader = findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const giveUp = state.tables.giveUps.get(serialOf(input.giveUp));
  const { id } = trader.member;
  if (giveUp?.fromId !== id && giveUp?.toId !== id) return notFound('give-up', input.giveUp);
  if (giveUp[role] !== id)
    return reject('NOT_PERMITTED', '§ 43(4)', `Only ${giveUp[role]} can do that with the give-up ${giveUp.id}.`);
  if (giveUp.status !== 'PENDING')
    return reject('NO_LONGER_OPEN', '§ 43(4)', `The give-up ${giveUp.id} is ${giveUp.status}.`);
  return { ...trader, giveUp };
}

function saveGiveUp(state: State, giveUp: GiveUp): GiveUp {
  state.tables.giveUps.save(giveUp);
  state.journal.record({ kind: 'GiveUpChanged', giveUp });
  return giveUp;
}
