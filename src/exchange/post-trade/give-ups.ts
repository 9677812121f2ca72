import { readBooking, type BookingInput } from '../accounts/booking.ts';
import { splitFill } from '../accounts/fills.ts';
import { endGiveUp, offerGiveUp, takeUp } from '../accounts/give-ups.ts';
import type { Caller } from '../records/user.ts';
import { findTradingMember } from '../reference/members.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf } from '../reference/traders.ts';
import { checkGiver, checkTakeUp, checkUnsettled } from '../risk/take-up.ts';
import type { State } from '../state/state.ts';
import { serialOf, type Optional } from '../values/input.ts';
import { invalid, notFound, reject, Rejection } from '../values/rejection.ts';
import { checkParts, findHeldFill } from './held-fill.ts';

export interface GiveUpTradeInput extends OnBehalf {
  readonly fill: string;
  readonly to: string;
  readonly quantity?: Optional<number>;
}

/** To give up a part, the fill is separated first. */
export function giveUpTrade(state: State, input: GiveUpTradeInput, caller: Caller) {
  const held = findHeldFill(state, input, caller);
  if (held instanceof Rejection) return held;
  const { fill, trade, market } = held;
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
