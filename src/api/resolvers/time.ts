import { isRegularBusinessDay, type Calendar } from '../../exchange/values/holidays.ts';
import { present } from '../../exchange/values/invariant.ts';
import { addDays, DAY, type Day } from '../../exchange/values/time.ts';
import type { Database } from '../../store/connections/database.ts';
import { records } from '../../store/tables/mappings.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { cursorAfter, cursorAt } from '../marks.ts';
import { checkSize } from '../pages.ts';
import { command } from './common.ts';

export const time: Resolvers = {
  Query: {
    clock: (_, __, { sequencer }) => sequencer.clock(),
    streamCursor: (_, __, context) => cursorAt(context, context.feed.head),
    calendarDay: async (_, { calendar, date }, { db }) =>
      present((await calendarDays(db, calendar, date, date))[0], 'the day asked for'),
    calendarDays: (_, { calendar, from, to }, { db }) => calendarDays(db, calendar, from, to),
  },
  PageInfo: { endCursor: ({ end }, _, context) => end && cursorAfter(context, end) },
  Mutation: {
    advanceClock: command('advanceClock'),
    setCalendarDay: command('setCalendarDay'),
    setTradingDay: command('setTradingDay'),
  },
};

async function calendarDays(db: Database, calendar: Calendar, from: Day, to: Day) {
  const length = checkSize('The number of days', (Date.parse(to) - Date.parse(from)) / DAY + 1);
  const where = { calendar, date: { gte: new Date(from), lte: new Date(to) } };
  const overrides = await records('calendarOverrides', db.calendarOverride.findMany({ where }));
  const announced = new Map(overrides.map(({ date, isBusinessDay }) => [date, isBusinessDay]));
  return Array.from({ length }, (_, index) => {
    const date = addDays(from, index);
    return { date, isBusinessDay: announced.get(date) ?? isRegularBusinessDay(calendar, date) };
  });
}
