import { serialOf } from '../../exchange/values/input.ts';
import { day, instant } from '../../store/tables/mapping.ts';
import { orderToTradeRatio } from '../../surveillance/audit/activity.ts';
import { Archive } from '../../surveillance/audit/archive.ts';
import { readConcentration } from '../../surveillance/audit/concentration.ts';
import { readPastBook } from '../../surveillance/audit/past-book.ts';
import type { Context } from '../context.ts';
import { NUMBER_KEY } from '../cursors.ts';
import type { QueryAuditTrailArgs, Resolvers } from '../generated/resolvers.ts';
import type { DailyActivity } from '../models.ts';
import { byId, checkSize, connectionOf, sliceOf, type Sorting } from '../pages.ts';
import { instrumentOf, memberOf, optionalMemberOf } from './common.ts';

const BY_ROW: Sorting<{ readonly id: bigint }, number> = {
  format: NUMBER_KEY,
  keyOf: ({ id }) => String(id),
  originOf: ({ id }) => Number(id),
  parse: Number,
};
/** The watcher counts these rows, so their ids are no positions. */
const BY_COUNT: typeof BY_ROW = { ...BY_ROW, originOf: () => 'PRESENT' };

export const audit: Resolvers = {
  Query: {
    auditTrail: async (_, args, context) => {
      const slice = sliceOf('the audit trail', BY_ROW, args);
      const where = {
        memberId: args.member ?? undefined,
        userId: args.user ?? undefined,
        enteredById: args.enteredBy ?? undefined,
        responsibleTraderId: args.responsibleTrader ?? undefined,
        instrumentId: args.instrument ?? undefined,
        orderId: args.order == null ? undefined : serialOf(args.order),
        kind: args.kind ?? undefined,
        AND: { id: await positionsIn(args.at, context) },
      };
      const rows = await context.db.auditRecord.findMany(byId(slice, where));
      return connectionOf('the audit trail', BY_ROW, rows, slice.take - 1);
    },
    orderBookAt: async (_, { instrument, at, depth }, { db, loaders }) => {
      const size = checkSize('depth', depth);
      return (await loaders.instruments.find(instrument)) ? readPastBook(Archive.of(db), instrument, at, size) : null;
    },
    activity: async (_, args, { db }) => {
      const { member, instrument, from, to } = args;
      const slice = sliceOf('activity', BY_COUNT, args);
      const date = { gte: from == null ? undefined : new Date(from), lte: to == null ? undefined : new Date(to) };
      const where = { memberId: member ?? undefined, instrumentId: instrument ?? undefined, date };
      return connectionOf('activity', BY_COUNT, await db.dailyActivity.findMany(byId(slice, where)), slice.take - 1);
    },
    orderToTradeRatio: async (_, { member, instrument, date }, { db }) => {
      const where = { memberId: member, instrumentId: instrument, date: new Date(date) };
      const activity = await db.dailyActivity.findFirst({ where });
      return activity ? ratiosOf(activity) : { byNumber: null, byVolume: null };
    },
    concentration: async (_, { instrument, date }, { db, directory, budget }, info) =>
      budget
        .spend(await readConcentration(db, instrument, date), info)
        .map(({ memberId, ...share }) => ({ member: directory.member(memberId), ...share })),
  },
  AuditRecord: {
    id: ({ id }) => String(id),
    at: ({ at }) => instant.read(at),
    member: optionalMemberOf,
    user: ({ userId }, _, context) => findUser(userId, context),
    isAlgo: ({ userId }, _, context) => findUser(userId, context)?.role === 'ALGO',
    responsibleTrader: ({ responsibleTraderId }, _, context) => findUser(responsibleTraderId, context),
    enteredBy: ({ enteredById }, _, context) => findUser(enteredById, context),
    // What a rejected command names need not exist.
    instrument: async ({ instrumentId: id }, _, { loaders }) =>
      id === null ? null : ((await loaders.instruments.find(id)) ?? null),
    order: async ({ orderId: id }, _, { loaders }) =>
      id === null ? null : ((await loaders.orders.find(Number(id))) ?? null),
    trade: async ({ tradeId: id }, _, { loaders }) => (id === null ? null : loaders.trades.get(Number(id))),
    price: ({ price }) => price?.toFixed() ?? null,
  },
  DailyActivity: {
    date: ({ date }) => day.read(date),
    member: memberOf,
    instrument: instrumentOf,
    entries: ({ entries }) => String(entries),
    modifications: ({ modifications }) => String(modifications),
    cancellations: ({ cancellations }) => String(cancellations),
    tradeCount: ({ tradeCount }) => String(tradeCount),
    boughtQuantity: ({ boughtQuantity }) => String(boughtQuantity),
    soldQuantity: ({ soldQuantity }) => String(soldQuantity),
    orderToTradeRatio: ratiosOf,
  },
};

/** A period as a filter on positions, so that every search is one range of one index. */
async function positionsIn(period: QueryAuditTrailArgs['at'], { db }: Context): Promise<{ gt?: number; lte?: number }> {
  const archive = Archive.of(db);
  const [gt, lte] = await Promise.all(
    [period?.from, period?.before].map(async (end) => (end == null ? undefined : archive.positionAt(end - 1))),
  );
  return { gt, lte };
}

function findUser(id: string | null, { directory }: Context) {
  return directory.findUser(id ?? '') ?? null;
}

function ratiosOf({ orderCount, orderVolume, tradeCount, tradeVolume }: DailyActivity) {
  return { byNumber: orderToTradeRatio(orderCount, tradeCount), byVolume: orderToTradeRatio(orderVolume, tradeVolume) };
}
