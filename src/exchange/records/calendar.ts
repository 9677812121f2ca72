import type { Calendar } from '../values/holidays.ts';
import type { Day } from '../values/time.ts';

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
