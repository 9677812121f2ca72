import {
  addDays,
  DAY,
  dayOf,
  endOf,
  formatInstant,
  HOUR,
  MINUTE,
  startOf,
  type Instant,
} from '../../exchange/values/time.ts';
import { readCandles, readOpenInterest } from '../../store/queries/statistics.ts';
import { badInput } from '../errors.ts';
import type { CandleInterval, Resolvers } from '../generated/resolvers.ts';
import { checkSize } from '../pages.ts';

const LENGTHS = { MINUTE, FIVE_MINUTES: 5 * MINUTE, FIFTEEN_MINUTES: 15 * MINUTE, HOUR };

const NO_TRADES = { volume: '0', turnover: '0', tradeCount: 0 };

export const statistics: Resolvers = {
  Query: {
    dailyStatistics: async (_, { instrument, date }, { loaders, sequencer }) => {
      if ((await loaders.instruments.find(instrument)) === undefined) return null;
      const today = dayOf((await sequencer.clock()).now);
      return { instrumentId: instrument, date: date ?? today, isToday: (date ?? today) === today };
    },
    candles: async (_, { instrument, interval, from, to }, { db, budget, viewer }, info) =>
      budget.spend(await readCandles(db, instrument, boundariesOf(interval, from, to), viewer.isExchange), info),
  },
  DailyStatistics: {
    trading: async ({ instrumentId, date }, _, { db, viewer }) =>
      (await readCandles(db, instrumentId, [startOf(date), endOf(date)], viewer.isExchange))[0] ?? {
        start: startOf(date),
        ...NO_TRADES,
      },
    settlementPrice: async ({ instrumentId, date }, _, { db }) => {
      const row = await db.settlementPrice.findFirst({ where: { instrumentId, date: new Date(date) } });
      return row?.price.toFixed() ?? null;
    },
    openInterest: ({ instrumentId, isToday }, _, { db }) => (isToday ? readOpenInterest(db, instrumentId) : null),
  },
};

function boundariesOf(interval: CandleInterval, from: Instant, to: Instant): Instant[] {
  if (to < from) throw badInput(`to is ${formatInstant(to)}, which lies before from.`);
  const spanning = (count: number, boundary: (index: number) => Instant): Instant[] =>
    Array.from({ length: checkSize('The number of intervals', count) + 1 }, (_, index) => boundary(index));
  if (interval === 'DAY') {
    const [firstDay, lastDay] = [dayOf(from), dayOf(to)];
    return spanning((Date.parse(lastDay) - Date.parse(firstDay)) / DAY + 1, (index) =>
      startOf(addDays(firstDay, index)),
    );
  }
  const length = LENGTHS[interval];
  const first = Math.floor(from / length);
  return spanning(Math.floor(to / length) - first + 1, (index) => (first + index) * length);
}
