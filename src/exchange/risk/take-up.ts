import { isSettled } from '../accounts/obligations.ts';
import { auctionBehind } from '../accounts/taken-allocations.ts';
import { tradeOf } from '../accounts/trades.ts';
import type { Authority } from '../records/mandate.ts';
import type { Booking } from '../records/position.ts';
import { tradingTypeOf, type GiveUp, type Trade } from '../records/trade.ts';
import { memberOf } from '../reference/members.ts';
import { findMarket } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import { reject, Rejection } from '../values/rejection.ts';
import { opposite } from '../values/side.ts';
import { checkGate } from './gate.ts';
import type { Intent } from './intent.ts';
import { withoutFigures } from './limit-holders.ts';

/** § 28e(1): a give-up that comes of a registration is the broker's act for its client. */
export function authorityBehind({ registrationId, fromId, toId }: GiveUp): Authority | undefined {
  return registrationId === null ? undefined : { kind: 'GIVE_UP', memberId: toId, agentId: fromId };
}

/** The taker's limits apply at the moment of the take-up. */
export function checkTakeUp(
  state: State,
  giveUp: GiveUp,
  taker: Pick<Intent, 'member' | 'user' | 'responsibleTraderId'>,
  { account, client }: Booking,
): Rejection | undefined {
  const { side, price, quantity } = giveUp;
  const market = findMarket(state, giveUp.instrumentId);
  if (market instanceof Rejection) return market;
  const trade = tradeOf(state, giveUp);
  const size = { quantity, added: quantity, contractVolume: trade.contractVolume };
  const authority = authorityBehind(giveUp);
  const auction = side === 'BUY' ? auctionBehind(state, trade) : undefined;
  const allocation = auction && { auction, trade, client };
  return (
    checkUnsettled(state, trade) ??
    checkGate(state, 'TAKE_UP', [
      { ...taker, tradingType: tradingTypeOf(trade), market, side, account, price, authority, allocation, ...size },
    ])
  );
}

/** A broker's sides were each checked when it entered them, and are meant to leave one after the other. */
export function checkGiver(state: State, giveUp: GiveUp): Rejection | undefined {
  const { registrationId, fromId, instrumentId, side, price, quantity } = giveUp;
  if (registrationId !== null) return undefined;
  const trade = tradeOf(state, giveUp);
  const traderId = state.tables.fills.get(giveUp.fillId)?.traderId ?? null;
  const giver = { member: memberOf(state, fromId), user: null, traderId, tradingType: tradingTypeOf(trade) };
  const size = { quantity, added: quantity, contractVolume: trade.contractVolume };
  // No guard of a removal asks for the account.
  const terms = { market: state.market(instrumentId), side: opposite(side), account: 'P1', price } as const;
  const rejection = checkGate(state, 'REMOVAL', [{ ...giver, ...terms, ...size }]);
  return rejection && withoutFigures(rejection);
}

/** § 6: what has been delivered and paid for cannot be handed on. */
export function checkUnsettled(state: State, trade: Trade): Rejection | undefined {
  return isSettled(state, trade)
    ? reject('WRONG_PHASE', '§ 43(4)', `The trade ${trade.id} has been settled.`)
    : undefined;
}
