import { addDays, isWeekend, weekdayOf, type Day } from './time.ts';

export type Calendar = 'GENERAL' | 'GAS_DERIVATIVES' | 'GAS_SPOT' | 'SETTLEMENT';

/** § 2(1): Monday to Friday, less the holidays. */
export function isRegularBusinessDay(calendar: Calendar, day: Day): boolean {
  return !isWeekend(day) && !holidays(calendar, Number(day.slice(0, 4))).includes(day);
}

/** Appendix 1. */
function holidays(calendar: Calendar, year: number): Day[] {
  const easter = easterSunday(year);
  const everywhere = [`${year}-01-01`, addDays(easter, -2), addDays(easter, 1), `${year}-12-25`, `${year}-12-26`];
  switch (calendar) {
    case 'GENERAL':
      return [...everywhere, `${year}-05-01`, `${year}-12-24`, `${year}-12-31`];
    case 'GAS_DERIVATIVES':
    case 'SETTLEMENT':
      return [...everywhere, `${year}-05-01`];
    case 'GAS_SPOT':
      return [...everywhere, ...bankHolidays(year)];
  }
}

/** The United Kingdom's. The binding German text gives a substitute day to Christmas and Boxing Day alone. */
function bankHolidays(year: number): Day[] {
  const christmas = weekdayFrom(`${year}-12-25`);
  const boxingDay = weekdayFrom(addDays(christmas, 1));
  return [mondayFrom(`${year}-05-01`), mondayFrom(`${year}-05-25`), mondayFrom(`${year}-08-25`), christmas, boxingDay];
}

function mondayFrom(day: Day): Day {
  return addDays(day, (8 - weekdayOf(day)) % 7);
}

function weekdayFrom(day: Day): Day {
  return isWeekend(day) ? mondayFrom(day) : day;
}

/** Gauss's rule for the Gregorian calendar, in Lichtenberg's form. */
function easterSunday(year: number): Day {
  const century = Math.floor(year / 100);
  const droppedLeapDays = Math.floor((3 * century + 3) / 4);
  const lunarYear = year % 19;
  const moon = (19 * lunarYear + 15 + droppedLeapDays - Math.floor((8 * century + 13) / 25)) % 30;
  const correction = Math.floor((moon + Math.floor(lunarYear / 11)) / 29);
  const fullMoon = addDays(`${year}-03-21`, moon - correction);
  return addDays(fullMoon, 7 - weekdayOf(fullMoon));
}
