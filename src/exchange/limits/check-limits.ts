import type { Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkCashLimits } from './cash-limits.ts';
import type { Intent } from './intent.ts';
import { checkOrderLimits } from './order-limits.ts';
import { checkPositionLimits } from './position-limits.ts';
import { checkRestrictions } from './restrictions.ts';

/** § 23. A limit that nobody has set does not bind. */
export function checkLimits(state: State, intent: Intent): Rejection | undefined {
  return (
    checkRestrictions(state, intent.member, intent.market) ??
    checkOrderLimits(state, intent) ??
    checkPositionLimits(state, intent) ??
    checkCashLimits(state, intent)
  );
}
