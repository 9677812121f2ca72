import { readBooking, type BookingInput } from '../accounts/booking.ts';
import { splitFill } from '../accounts/fills.ts';
import { endGiveUp, offerGiveUp, takeUp } from '../accounts/give-ups.ts';
import { auctionBehind, countTakenAllocation, recountTakenAllocations } from '../accounts/taken-allocations.ts';
import { tradeOf } from '../accounts/trades.ts';
import { pendingAmong } from '../records/objection.ts';
import type { Caller } from '../records/user.ts';
import { findTradingMember, memberOf } from '../reference/members.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf } from '../reference/traders.ts';
import { auctionRulesOf } from '../releases/auction-procedures.ts';
import { checkAuthority } from '../risk/authority.ts';
import { actorOf, type AlgoInput } from '../risk/responsibility.ts';
import { checkAdmission } from '../risk/restrictions.ts';
import { authorityBehind, checkGiver, checkTakeUp, checkUnsettled } from '../risk/take-up.ts';
import { notify } from '../state/announcements.ts';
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

export function acceptGiveUp(state: State, input: GiveUpInput & BookingInput & AlgoInput, caller: Caller) {
  const found = findPending(state, input, caller, 'toId');
  if (found instanceof Rejection) return found;
  const { giveUp } = found;
  const booking = readBooking(input, state.market(giveUp.instrumentId));
  if (booking instanceof Rejection) return booking;
  const rejection = checkTakeUp(state, giveUp, actorOf(found, input), booking) ?? checkGiver(state, giveUp);
  if (rejection) return rejection;

  const accepted = takeUp(state, giveUp, booking, found.user.id);
  const trade = tradeOf(state, giveUp);
  const auction = auctionBehind(state, trade);
  if (auction && giveUp.side === 'BUY' && auctionRulesOf(auction).limits === 'CASH') {
    recountTakenAllocations(state, trade);
    const userIds = [found.user.id, input.responsibleTrader].filter((id) => id != null);
    countTakenAllocation(state, trade, giveUp.toId, userIds);
  }
  return { giveUp: accepted };
}

export function declineGiveUp(state: State, input: GiveUpInput, caller: Caller) {
  const found = findPending(state, input, caller, 'toId');
  return found instanceof Rejection ? found : { giveUp: endGiveUp(state, found.giveUp, 'DECLINED') };
}

export function withdrawGiveUp(state: State, input: GiveUpInput, caller: Caller) {
  const found = findPending(state, input, caller, 'fromId');
  return found instanceof Rejection ? found : { giveUp: endGiveUp(state, found.giveUp, 'CANCELLED') };
}

/** § 28e(3): no give-up outlives the mandate or the role that it rests on. The position stays with the giver. */
export function reviewGiveUps(state: State): void {
  for (const giveUp of pendingAmong(state.tables.giveUps.values())) {
    const { id, fromId, toId } = giveUp;
    if (!(checkAuthority(state, authorityBehind(giveUp)) ?? checkAdmission(memberOf(state, toId)))) continue;
    endGiveUp(state, giveUp, 'CANCELLED');
    for (const memberId of [fromId, toId])
      notify(
        state,
        memberId,
        'DELETION',
        `The give-up ${id} is cancelled: a mandate or a role that it needs has ended.`,
      );
  }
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
