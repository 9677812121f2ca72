import type { CashLimitScope, LimitHolder, TradingType } from '../records/limits.ts';
import type { Member } from '../records/member.ts';
import type { Caller } from '../records/user.ts';
import { findMember } from '../reference/members.ts';
import { findProduct } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import type { Optional } from '../values/input.ts';
import { keyOf } from '../values/keys.ts';
import { readAmount } from '../values/money.ts';
import { notFound, reject, Rejection } from '../values/rejection.ts';

export interface LimitSetter {
  readonly member: Member;
  readonly holder: LimitHolder;
}

/** In what capacity the caller sets limits for a member. */
export function findLimitSetter(state: State, memberId: string, { user }: Caller): LimitSetter | Rejection {
  const member = findMember(state, memberId);
  if (member instanceof Rejection) return member;
  if (user.role === 'SUPERVISION') return { member, holder: 'EXCHANGE' };
  if (user.memberId === member.id) return { member, holder: 'MEMBER' };
  if (user.memberId !== null && user.memberId === member.clearingMemberId) return { member, holder: 'CLEARING_MEMBER' };
  return reject('NOT_PERMITTED', '§ 23(3)', `Only ${member.id}, its clearing member and the exchange set its limits.`);
}

/** Zero is a limit that lets nothing pass. Null removes the limit. */
export function checkMaximum(field: string, maximum: number | null): Rejection | undefined {
  if (maximum === null || maximum >= 0) return undefined;
  return reject('INVALID_QUANTITY', null, `${field} is ${maximum}; it must be 0 or more, or null for no limit.`);
}

export interface SetCashLimitInput {
  readonly member: string;
  readonly user?: Optional<string>;
  readonly scope: CashLimitScope;
  readonly amount?: Optional<string>;
}

export function setCashLimit(state: State, input: SetCashLimitInput, caller: Caller) {
  const setter = findCashLimitSetter(state, input, caller);
  if (setter instanceof Rejection) return setter;
  const userId = input.user ?? null;
  const amount = checkTraderLimit(state, setter, input) ?? readAmount('amount', input.amount);
  if (amount instanceof Rejection) return amount;

  const { holder, member } = setter;
  const { scope } = input;
  const id = keyOf(holder, member.id, scope, userId ?? '*');
  state.tables.cashLimits.save({ id, holder, memberId: member.id, userId, scope, amount });
  state.reassessed.add(member.id);
  return {};
}

/** § 32(1): the member's clearing house sets the financial limit for spot gas, and no other. */
function findCashLimitSetter(state: State, input: SetCashLimitInput, caller: Caller): LimitSetter | Rejection {
  const member = state.tables.members.get(input.member);
  if (member?.clearingHouseId == null || member.clearingHouseId !== caller.user.memberId)
    return findLimitSetter(state, input.member, caller);
  if (input.scope === 'GAS_SPOT') return { member, holder: 'CLEARING_HOUSE' };
  return reject('NOT_PERMITTED', '§ 32(1)', 'A clearing house sets limits of the scope GAS_SPOT only.');
}

/** § 39(1): a member limits its own traders, and in auctions only. */
function checkTraderLimit(state: State, setter: LimitSetter, { user, scope }: SetCashLimitInput) {
  if (user == null) return undefined;
  if (scope !== 'AUCTIONS') return reject('INVALID_INPUT', '§ 39(1)', 'A trader has a cash limit in auctions only.');
  return checkOwnTrader(state, setter, user, '§ 39(1)');
}

function checkOwnTrader(state: State, { holder, member }: LimitSetter, user: string, rule: string) {
  if (holder !== 'MEMBER') return reject('NOT_PERMITTED', rule, `Only ${member.id} sets limits for its traders.`);
  return state.tables.users.get(user)?.memberId === member.id ? undefined : notFound('user', user);
}

export interface SetPositionLimitInput {
  readonly member: string;
  readonly user?: Optional<string>;
  readonly product: string;
  readonly tradingType: TradingType;
  readonly maxQuantity?: Optional<number>;
}

export function setPositionLimit(state: State, input: SetPositionLimitInput, caller: Caller) {
  const setter = findLimitSetter(state, input.member, caller);
  if (setter instanceof Rejection) return setter;
  const maxQuantity = input.maxQuantity ?? null;
  const userId = input.user ?? null;
  const product =
    (userId === null ? undefined : checkOwnTrader(state, setter, userId, '§ 23(3)')) ??
    checkMaximum('maxQuantity', maxQuantity) ??
    findProduct(state, input.product);
  if (product instanceof Rejection) return product;

  const { holder, member } = setter;
  const { tradingType } = input;
  const id = keyOf(holder, member.id, product.id, tradingType, ...(userId === null ? [] : [userId]));
  state.tables.positionLimits.save({
    id,
    holder,
    memberId: member.id,
    userId,
    productId: product.id,
    tradingType,
    maxQuantity,
  });
  return {};
}
