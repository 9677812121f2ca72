import type { Market } from '../../book/market.ts';
import { isRestricted } from '../../records/call.ts';
import type { Lifetime } from '../../records/order.ts';
import { tradingDayOf } from '../../reference/phases.ts';
import type { State } from '../../state/state.ts';
import { reject, type Rejection } from '../../values/rejection.ts';
import type { Day } from '../../values/time.ts';

const NEVER: Day = '9999-12-31';

/** § 20(4). */
export function checkLifetime(state: State, market: Market, { validity, validUntil }: Lifetime): Rejection | undefined {
  if ((validity === 'GOOD_TILL_DATE') !== (validUntil !== null)) {
    return reject('INVALID_INPUT', '§ 20(4)', 'validUntil goes with GOOD_TILL_DATE, and with no other validity.');
  }
  if (validUntil === null || validUntil > state.today) return undefined;
  if (validUntil === state.today && tradingDayOf(state, market) === state.today) return undefined;
  return reject('INVALID_INPUT', '§ 20(4)', `validUntil is ${validUntil}, and trading on that day is over.`);
}

/** § 24(2): whether the order could now stand in the way of others for longer, or at other times. */
export function isProlonged(state: State, market: Market, before: Lifetime, after: Lifetime): boolean {
  const lastDay = ({ validity, validUntil }: Lifetime): Day =>
    validUntil ?? (validity === 'GOOD_TILL_CANCELLED' ? NEVER : tradingDayOf(state, market));
  const isSame = before.validity === after.validity && before.validUntil === after.validUntil;
  return !isSame && (lastDay(after) > lastDay(before) || isRestricted(before.validity) || isRestricted(after.validity));
}
