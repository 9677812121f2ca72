import { addDays, endOf, HOUR, instantAt, isWeekend, startOf, type Day } from './time.ts';

export type LoadProfile = 'BASE' | 'PEAK' | 'GAS_DAY';

export interface Delivery {
  readonly firstDay: Day;
  readonly lastDay: Day;
}

export const GAS_DAY_START = '06:00';
const PEAK_HOURS = 12;

/** The hours that really pass in delivery, so a clock change adds one or takes one away. */
export function deliveryHours(profile: LoadProfile, { firstDay, lastDay }: Delivery): number {
  switch (profile) {
    case 'BASE':
      return (endOf(lastDay) - startOf(firstDay)) / HOUR;
    case 'GAS_DAY':
      return (instantAt(addDays(lastDay, 1), GAS_DAY_START) - instantAt(firstDay, GAS_DAY_START)) / HOUR;
    case 'PEAK':
      return PEAK_HOURS * countWeekdays(firstDay, lastDay);
  }
}

function countWeekdays(firstDay: Day, lastDay: Day): number {
  let count = 0;
  for (let day = firstDay; day <= lastDay; day = addDays(day, 1)) if (!isWeekend(day)) count++;
  return count;
}
