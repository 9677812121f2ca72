import type { Product } from '../records/product.ts';
import type { State } from '../state/state.ts';
import { isRegularBusinessDay, type Calendar } from '../values/holidays.ts';
import { keyOf } from '../values/keys.ts';
import { addDays, type Day } from '../values/time.ts';

export function calendarOf({ commodity, kind }: Pick<Product, 'commodity' | 'kind'>): Calendar {
  if (commodity !== 'NATURAL_GAS') return 'GENERAL';
  return kind === 'SPOT' ? 'GAS_SPOT' : 'GAS_DERIVATIVES';
}

export function isBusinessDay(state: State, calendar: Calendar, day: Day): boolean {
  return state.tables.calendarOverrides.get(keyOf(calendar, day))?.isBusinessDay ?? isRegularBusinessDay(calendar, day);
}

/** § 2(4): so many settlement days after `day`. With none, the first from `day` on. */
export function settlementDayAfter(state: State, day: Day, count: number): Day {
  return businessDayAfter(state, 'SETTLEMENT', count === 0 ? addDays(day, -1) : day, Math.max(count, 1));
}

/** § 2(1): so many exchange days after `day`, in the product's calendar. */
export function exchangeDayAfter(state: State, product: Product, day: Day, count: number): Day {
  return businessDayAfter(state, calendarOf(product), day, count);
}

export function businessDayBefore(state: State, calendar: Calendar, day: Day): Day {
  let earlier = addDays(day, -1);
  while (!isBusinessDay(state, calendar, earlier)) earlier = addDays(earlier, -1);
  return earlier;
}

function businessDayAfter(state: State, calendar: Calendar, day: Day, count: number): Day {
  let due = day;
  for (let left = count; left > 0;) {
    due = addDays(due, 1);
    if (isBusinessDay(state, calendar, due)) left--;
  }
  return due;
}

/** What supervision has announced for the product on that day, if anything. */
export function announcedTradingDay(state: State, product: Product, day: Day): boolean | undefined {
  return (
    state.tables.tradingDayOverrides.get(keyOf(product.id, day))?.isTradingDay ??
    state.tables.calendarOverrides.get(keyOf(calendarOf(product), day))?.isBusinessDay
  );
}

/** § 2(1), (3): an exchange day of the product's calendar, unless supervision has announced otherwise. */
export function isTradingDay(state: State, product: Product, day: Day): boolean {
  return announcedTradingDay(state, product, day) ?? isRegularBusinessDay(calendarOf(product), day);
}
