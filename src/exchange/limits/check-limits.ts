import type { Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkCashLimits } from './cash-limits.ts';
import type { Intent } from './intent.ts';
import { checkOrderLimits } from './order-limits.ts';
import { checkPositionLimits } from './position-limits.ts';
import { checkRestrictions } from './restrictions.ts';

/** § 23. A limit that nobody has set does not bind. */
export function checkLimits(state: State, intent: Intent): Rejection | undefined {
  // 2013 § 35(1).
  const applies = intent.tradingType !== 'ORDER_BOOK' || intent.market.rules.preTradeLimits !== 'NONE';
  return (
    checkRestrictions(state, intent.member, intent.market) ??
    (applies ? checkOrderLimits(state, intent) : undefined) ??
    checkPositionLimits(state, intent) ??
    (applies ? checkCashLimits(state, intent) : undefined)
  );
}
