import type { Listing, Product } from '../records/product.ts';
import type { State } from '../state/state.ts';
import { GAS_DAY_START, type Delivery } from '../values/delivery.ts';
import { addDays, endOf, HOUR, hourAfter, instantAt, weekdayOf, type Day, type Instant } from '../values/time.ts';
import { calendarOf, isBusinessDay } from './business-days.ts';
import { timetableOn } from './phases.ts';

export interface DeliveryPeriod extends Delivery {
  /** What follows the product's id in the contract's. */
  readonly name: string;
  readonly expiresAt: Instant;
}

/** Only the schedule gives out such ids, so it never meets one that is taken. */
export const SCHEDULED_ID = /:(WD|DA|WE|M|Q|Y)-\d{4}/;

/** The time that system operators need between a trade and its delivery. */
const LEAD = 3 * HOUR;
const LONGEST_WEEKEND_DAYS = 7;
const MONTHS = { MONTH: 1, QUARTER: 3, YEAR: 12 };

/** The first delivery period of a tenor that begins after `day`. */
export function periodAfter(state: State, product: Product, { tenor, expiryDays }: Listing, day: Day): DeliveryPeriod {
  const firstDay = addDays(day, 1);
  switch (tenor) {
    case 'WITHIN_DAY':
      // In its last hour of trading, the last hour of the day is still a full lead away.
      return {
        name: `WD-${firstDay}`,
        firstDay,
        lastDay: firstDay,
        expiresAt: deliveryStart(product, addDays(firstDay, 1)) - LEAD - HOUR,
      };
    case 'DAY':
      return {
        name: `DA-${firstDay}`,
        firstDay,
        lastDay: firstDay,
        expiresAt: deliveryStart(product, firstDay) - LEAD,
      };
    case 'WEEKEND': {
      const weekend = weekendAfter(state, product, day);
      return { name: `WE-${weekend.firstDay}`, ...weekend, expiresAt: deliveryStart(product, weekend.firstDay) - LEAD };
    }
    default: {
      const months = monthsAfter(day, MONTHS[tenor]);
      return {
        name: nameOfMonths(tenor, months.firstDay),
        ...months,
        expiresAt: tradingEndBefore(state, product, months.firstDay, expiryDays),
      };
    }
  }
}

/** The hours that a within-day contract still delivers: those that begin a full lead after the present hour ends. */
export function hoursRemaining(product: Product, day: Day, now: Instant): number {
  const start = Math.max(deliveryStart(product, day), hourAfter(now) + LEAD);
  return (deliveryStart(product, addDays(day, 1)) - start) / HOUR;
}

function deliveryStart({ loadProfile }: Product, day: Day): Instant {
  return instantAt(day, loadProfile === 'GAS_DAY' ? GAS_DAY_START : '00:00');
}

/** Saturday and Sunday, with the holidays on either side of them. */
function weekendAfter(state: State, product: Product, day: Day): Delivery {
  const isHoliday = (each: Day): boolean =>
    each > day && each >= state.today && !isBusinessDay(state, calendarOf(product), each);
  const saturday = addDays(day, ((12 - weekdayOf(day)) % 7) + 1);
  let [firstDay, lastDay] = [saturday, addDays(saturday, 1)];
  while (isHoliday(addDays(firstDay, -1))) firstDay = addDays(firstDay, -1);
  while (isHoliday(addDays(lastDay, 1)) && addDays(lastDay, 1) < addDays(saturday, LONGEST_WEEKEND_DAYS))
    lastDay = addDays(lastDay, 1);
  return { firstDay, lastDay };
}

function monthsAfter(day: Day, length: number): Delivery {
  const current = Number(day.slice(0, 4)) * 12 + Number(day.slice(5, 7)) - 1;
  const first = (Math.floor(current / length) + 1) * length;
  const dayOne = (month: number): Day => `${Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, '0')}-01`;
  return { firstDay: dayOne(first), lastDay: addDays(dayOne(first + length), -1) };
}

function nameOfMonths(tenor: keyof typeof MONTHS, firstDay: Day): string {
  const [year, month] = [firstDay.slice(0, 4), firstDay.slice(5, 7)];
  return { MONTH: `M-${year}-${month}`, QUARTER: `Q-${year}-${(Number(month) + 2) / 3}`, YEAR: `Y-${year}` }[tenor];
}

function tradingEndBefore(state: State, product: Product, firstDay: Day, tradingDays: number): Instant {
  let left = tradingDays;
  for (let day = addDays(firstDay, -1); ; day = addDays(day, -1)) {
    const end = product.hours === null ? endOf(day) : timetableOn(state, product, day)?.postTrading;
    if (end !== undefined && --left === 0) return end;
  }
}
