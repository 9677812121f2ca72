import { tradeOf } from '../accounts/trades.ts';
import type { Market } from '../book/market.ts';
import type { Member } from '../records/member.ts';
import type { Fill, Trade } from '../records/trade.ts';
import type { Caller } from '../records/user.ts';
import { findMarket } from '../reference/products.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf } from '../reference/traders.ts';
import type { State } from '../state/state.ts';
import { serialOf } from '../values/input.ts';
import { total } from '../values/integers.ts';
import { checkQuantity } from '../values/quantity.ts';
import { notFound, reject, Rejection } from '../values/rejection.ts';

export interface FillReference extends OnBehalf {
  readonly fill: string;
}

export interface HeldFill {
  readonly member: Member;
  readonly fill: Fill;
  readonly trade: Trade;
  readonly market: Market;
}

/** § 43(4): a fill that the caller's member holds and is free to administer. It may be of any age. */
export function findHeldFill(state: State, input: FillReference, caller: Caller): HeldFill | Rejection {
  const trader = findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const fill = state.tables.fills.get(serialOf(input.fill));
  if (fill?.memberId !== trader.member.id) return notFound('fill', input.fill);
  if (fill.status !== 'ACTIVE') return reject('NO_LONGER_OPEN', '§ 43(4)', `The fill ${fill.id} is ${fill.status}.`);
  const giveUp = state.tables.giveUps
    .group(fill.tradeId)
    .find(({ fillId, status }) => fillId === fill.id && status === 'PENDING');
  if (giveUp)
    return reject(
      'NOT_PERMITTED',
      '§ 43(4)',
      `The fill ${fill.id} is offered in the give-up ${giveUp.id}; withdraw that first.`,
    );
  const market = findMarket(state, fill.instrumentId);
  return market instanceof Rejection ? market : { member: trader.member, fill, trade: tradeOf(state, fill), market };
}

export function checkParts(fill: Fill, { lotSize }: Market, quantities: readonly number[]): Rejection | undefined {
  if (
    quantities.length > 1 &&
    quantities.every((quantity) => quantity > 0) &&
    total(quantities, Number) === fill.quantity
  ) {
    return quantities.map((quantity) => checkQuantity(quantity, lotSize)).find(Boolean);
  }
  return reject(
    'INVALID_QUANTITY',
    '§ 43(4)',
    `The fill of ${fill.quantity} does not divide into parts of ${quantities.join(', ')}.`,
  );
}
