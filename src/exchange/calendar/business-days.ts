import { findProduct, type Product } from '../reference/products.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { keyOf } from '../state/table.ts';
import { isRegularBusinessDay, type Calendar } from './holidays.ts';
import { addDays, type Day } from './time.ts';

export interface CalendarOverride {
  readonly calendar: Calendar;
  readonly date: Day;
  readonly isBusinessDay: boolean;
}

export interface TradingDayOverride {
  readonly productId: string;
  readonly date: Day;
  readonly isTradingDay: boolean;
}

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

/** § 2(1): the Management Board determines the holidays. */
export function setCalendarDay(state: State, { calendar, date, isBusinessDay }: CalendarOverride) {
  const rejection = checkAhead(state, date, '§ 2(1)');
  if (rejection) return rejection;

  state.tables.calendarOverrides.save({ calendar, date, isBusinessDay });
  return { calendarDay: { date, isBusinessDay } };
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
