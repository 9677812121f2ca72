import type { Market } from '../book/market.ts';
import { HOLDER_NAMES, type LimitHolder, type OrderLimit } from '../records/limits.ts';
import type { State } from '../state/state.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import type { Intent } from './intent.ts';
import { hasPreTradeLimits, heldFor, lowestExceeded } from './limit-holders.ts';

/** § 23(2): the smallest limit for the trader binds, in every leg. */
export function checkOrderLimits(state: State, intent: Intent): Rejection | undefined {
  if (!hasPreTradeLimits(intent)) return undefined;
  for (const { market, ratio } of intent.market.legs) {
    const contracts = intent.quantity * Math.abs(ratio);
    const limit = lowestExceeded(limitsFor(state, intent, market), contracts);
    if (limit === undefined) continue;
    const setBy = `${HOLDER_NAMES[limit.holder]} allows ${String(limit.maxQuantity)}`;
    return reject(
      'ORDER_LIMIT_EXCEEDED',
      '§ 23(2)',
      `The order is for ${contracts} contracts of ${market.id}; ${setBy}.`,
    );
  }
  return undefined;
}

type Binding = Pick<OrderLimit, 'id' | 'holder' | 'maxQuantity'>;

function limitsFor(state: State, { member, user, tradingType, market }: Intent, { product }: Market): Binding[] {
  const { orderLimits, orderLimitExceptions } = state.tables;
  const standard = [...orderLimits.group(null), ...heldFor(orderLimits, member)].filter(
    (limit) =>
      limit.maxQuantity !== null &&
      limit.productGroup === product.group &&
      (limit.productId ?? product.id) === product.id &&
      limit.tradingType === tradingType &&
      (limit.userGroup === null || limit.userGroup === user?.userGroup),
  );
  const exception = orderLimitExceptions
    .group(member.id)
    .find(
      (each) =>
        each.maxQuantity !== null &&
        each.userId === user?.id &&
        each.productId === product.id &&
        each.tradingType === tradingType,
    );
  // The exchange's limit for time spreads takes the place of its general one, if it has set one. Under 0028a § 38(2)(a)
  // and 2013 § 35(2), the clearing member's general limit never binds a combined order.
  const isApart = (holder: LimitHolder): boolean =>
    holder === 'EXCHANGE'
      ? market.isTimeSpread && standard.some((limit) => limit.holder === holder && limit.timeSpreads)
      : market.isCombination && market.rules.preTradeLimits === 'REFUSE_AND_DELETE';
  const binding = standard.filter(({ holder, timeSpreads }) =>
    holder === 'MEMBER' ? !exception : timeSpreads === isApart(holder),
  );
  return exception ? [...binding, { ...exception, holder: 'MEMBER' }] : binding;
}
