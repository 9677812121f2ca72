import type { OrderLimit, OrderLimitException, TradingType } from '../records/limits.ts';
import type { Caller, User } from '../records/user.ts';
import { findMember } from '../reference/members.ts';
import { findProduct } from '../reference/products.ts';
import { modelRulesOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { checkId, type Optional } from '../values/input.ts';
import { keyOf } from '../values/keys.ts';
import { invalid, notFound, reject, Rejection } from '../values/rejection.ts';
import { checkMaximum, findLimitSetter } from './limits.ts';
import { saveMember } from './members.ts';
import { saveUser } from './users.ts';

export interface SetOrderLimitInput {
  readonly member?: Optional<string>;
  readonly productGroup: string;
  readonly product?: Optional<string>;
  readonly tradingType: TradingType;
  readonly timeSpreads?: Optional<boolean>;
  readonly userGroup?: Optional<string>;
  readonly maxQuantity?: Optional<number>;
}

export function setOrderLimit(state: State, input: SetOrderLimitInput, caller: Caller) {
  const memberId = input.member ?? caller.user.memberId;
  const setter = memberId === null ? ({ holder: 'EXCHANGE' } as const) : findLimitSetter(state, memberId, caller);
  if (setter instanceof Rejection) return setter;
  const { holder } = setter;
  const { productGroup, tradingType } = input;
  const timeSpreads = input.timeSpreads ?? false;
  const userGroup = input.userGroup ?? null;
  const productId = input.product ?? null;
  const key = keyOf(holder, memberId ?? '*', productGroup, tradingType, String(timeSpreads), userGroup ?? '*');
  const limit = {
    id: productId === null ? key : keyOf(key, productId),
    productId,
    holder,
    memberId,
    productGroup,
    tradingType,
    timeSpreads,
    userGroup,
    maxQuantity: input.maxQuantity ?? null,
  };
  const rejection =
    checkScope(state, limit) ?? checkSingleProduct(state, limit) ?? checkMaximum('maxQuantity', limit.maxQuantity);
  if (rejection) return rejection;

  state.tables.orderLimits.save(limit);
  return {};
}

function checkScope(state: State, { holder, productGroup, timeSpreads, userGroup }: OrderLimit): Rejection | undefined {
  const products = state.tables.products.values().filter(({ group }) => group === productGroup);
  // 0028a § 38(2)(a).
  const clearerMay =
    holder === 'CLEARING_MEMBER' &&
    products.some((product) => modelRulesOf(product)?.preTradeLimits === 'REFUSE_AND_DELETE');
  if (timeSpreads && holder !== 'EXCHANGE' && !clearerMay) {
    return reject('NOT_PERMITTED', '§ 23(2)', 'Only the exchange sets a limit for time spreads apart.');
  }
  if (userGroup !== null && holder !== 'MEMBER') {
    return reject('NOT_PERMITTED', '§ 23(2)', 'Only the member sets a limit for one of its user groups.');
  }
  if (products.length === 0) return notFound('product group', productGroup);
  return checkId('userGroup', userGroup);
}

/** § 23(1) has limits by product group. 0028a § 38(2)(a) and 2013 § 35(2) have them by product. */
function checkSingleProduct(state: State, { productId, productGroup }: OrderLimit): Rejection | undefined {
  if (productId === null) return undefined;
  const product = findProduct(state, productId);
  if (product instanceof Rejection) return product;
  if (product.group !== productGroup) return invalid(`${productId} is in the group ${product.group}.`);
  if (modelRulesOf(product)?.preTradeLimits === 'REFUSE_AND_DELETE') return undefined;
  return reject('NOT_PERMITTED', '§ 23(1)', `The order limits of ${productId} are set for its whole group.`);
}

/** § 23(1): a member may gather its users in groups. */
export function setUserGroup(
  state: State,
  input: { readonly user: string; readonly userGroup?: Optional<string> },
  caller: Caller,
) {
  const user = findColleague(state, input.user, caller);
  if (user instanceof Rejection) return user;
  const userGroup = input.userGroup ?? null;
  return checkId('userGroup', userGroup) ?? saveUser(state, { ...user, userGroup });
}

/** § 23(1): the exchange determines how many exceptions a member may make. Those it has made stay. */
export function setMaxLimitExceptions(
  state: State,
  input: { readonly member: string; readonly count?: Optional<number> },
) {
  const member = findMember(state, input.member);
  if (member instanceof Rejection) return member;
  const maxLimitExceptions = input.count ?? null;
  const rejection = checkMaximum('count', maxLimitExceptions);
  if (rejection) return rejection;

  saveMember(state, { ...member, maxLimitExceptions });
  return {};
}

export interface SetOrderLimitExceptionInput {
  readonly user: string;
  readonly product: string;
  readonly tradingType: TradingType;
  readonly maxQuantity?: Optional<number>;
}

export function setOrderLimitException(state: State, input: SetOrderLimitExceptionInput, caller: Caller) {
  const user = findColleague(state, input.user, caller);
  if (user instanceof Rejection) return user;
  const product = findProduct(state, input.product);
  if (product instanceof Rejection) return product;
  const { tradingType } = input;
  const id = keyOf(user.id, product.id, tradingType);
  const maxQuantity = input.maxQuantity ?? null;
  const exception = { id, memberId: user.memberId, userId: user.id, productId: product.id, tradingType, maxQuantity };
  const rejection = checkMaximum('maxQuantity', maxQuantity) ?? checkAllowance(state, exception);
  if (rejection) return rejection;

  state.tables.orderLimitExceptions.save(exception);
  return {};
}

function findColleague(state: State, id: string, caller: Caller): (User & { readonly memberId: string }) | Rejection {
  const user = state.tables.users.get(id);
  const { memberId } = caller.user;
  if (memberId === null) return invalid('Only a member manages the limits of its users.');
  return user?.memberId === memberId ? { ...user, memberId } : notFound('user', id);
}

function checkAllowance(state: State, { id, memberId, maxQuantity }: OrderLimitException): Rejection | undefined {
  const most = state.tables.members.get(memberId)?.maxLimitExceptions ?? Infinity;
  const made = state.tables.orderLimitExceptions.group(memberId).filter((exception) => exception.maxQuantity !== null);
  if (maxQuantity === null || made.length < most || made.some((exception) => exception.id === id)) return undefined;
  return reject(
    'NOT_PERMITTED',
    '§ 23(2)',
    `${memberId} has ${made.length} exceptions, and the exchange allows it ${most}.`,
  );
}
