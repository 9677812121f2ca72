import type { Market } from '../book/market.ts';
import type { Order, Validity } from '../book/order.ts';
import { sessionOn } from '../calendar/phases.ts';
import type { Day } from '../calendar/time.ts';
import { reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';

export type Lifetime = Pick<Order, 'validity' | 'validUntil'>;

/** § 20(4). */
export function checkLifetime(state: State, market: Market, { validity, validUntil }: Lifetime): Rejection | undefined {
  if ((validity === 'GOOD_TILL_DATE') !== (validUntil !== null)) {
    return reject('INVALID_INPUT', '§ 20(4)', 'validUntil goes with GOOD_TILL_DATE, and with no other validity.');
  }
  if (validUntil === null || validUntil > state.today) return undefined;
  const tradingEnds = sessionOn(state, market.product, state.today)?.postTrading ?? state.midnight;
  if (validUntil === state.today && state.now < tradingEnds) return undefined;
  return reject('INVALID_INPUT', '§ 20(4)', `validUntil is ${validUntil}, and trading on that day is over.`);
}

/** Whether the order lapses when trading ends on `day`. */
export function endsWith(day: Day, { validity, validUntil }: Lifetime): boolean {
  return validity === 'GOOD_FOR_DAY' || (validUntil !== null && validUntil <= day);
}

/** § 24(2): whether the order could now stand in the way of others for longer. */
export function isProlonged(today: Day, before: Lifetime, after: Lifetime): boolean {
  const lastDays: Record<Validity, Day> = { GOOD_FOR_DAY: today, GOOD_TILL_DATE: today, GOOD_TILL_CANCELLED: '9999' };
  return (after.validUntil ?? lastDays[after.validity]) > (before.validUntil ?? lastDays[before.validity]);
}
