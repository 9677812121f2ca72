import { followCalendar } from '../accounts/obligations.ts';
import type { CalendarOverride } from '../records/calendar.ts';
import { isBusinessDay } from '../reference/business-days.ts';
import { findProduct } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import { reject, Rejection } from '../values/rejection.ts';
import type { Day } from '../values/time.ts';

/** § 2(1): the Management Board determines the holidays. */
export function setCalendarDay(state: State, input: CalendarOverride) {
  const { calendar, date, isBusinessDay: isOpen } = input;
  const rejection = checkAhead(state, date, '§ 2(1)');
  if (rejection) return rejection;

  const wasOpen = isBusinessDay(state, calendar, date);
  state.tables.calendarOverrides.save({ calendar, date, isBusinessDay: isOpen });
  if (calendar === 'SETTLEMENT' && isOpen !== wasOpen) followCalendar(state, date, isOpen);
  return { calendarDay: { date, isBusinessDay: isOpen } };
}

export interface SetTradingDayInput {
  readonly product: string;
  readonly date: Day;
  readonly isTradingDay: boolean;
}

/** § 2(3): a product may trade on a day that is no exchange day, or rest on one that is. */
export function setTradingDay(state: State, { date, isTradingDay, ...input }: SetTradingDayInput) {
  const product = findProduct(state, input.product);
  if (product instanceof Rejection) return product;
  if (product.hours === null) {
    return reject('INVALID_INPUT', '§ 2(3)', `${product.id} has no trading hours, so it trades on every day.`);
  }
  const rejection = checkAhead(state, date, '§ 2(3)');
  if (rejection) return rejection;

  state.tables.tradingDayOverrides.save({ productId: product.id, date, isTradingDay });
  return { product };
}

function checkAhead(state: State, date: Day, rule: string): Rejection | undefined {
  if (date > state.today) return undefined;
  return reject('INVALID_INPUT', rule, `${date} has begun already; only days after ${state.today} can be changed.`);
}
