import { serialOf } from '../../exchange/input.ts';
import type { Context } from '../context.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { Fill, Trade } from '../models.ts';
import { BY_NUMBER, byId, page, within } from '../pages.ts';
import { EventStream, startOfStream, subscription } from '../streams.ts';
import { cursorOf, instrumentOf, memberOf, passes, priceOf } from './common.ts';

export const trades: Resolvers = {
  Query: {
    trade: async (_, { id }, { loaders }) => (await loaders.trades.find(serialOf(id))) ?? null,
    trades: (_, args, { db }) => {
      const where = {
        instrumentId: args.instrument ?? undefined,
        kind: args.kind ?? undefined,
        executedAt: within(args.executed),
      };
      return page('trades', BY_NUMBER, args, (slice) => db.trade.findMany(byId(slice, where)));
    },
    fills: (_, args, { db, viewer }) => {
      const where = {
        memberId: viewer.scope('clearing', args.member),
        instrumentId: args.instrument ?? undefined,
        account: args.account ?? undefined,
        executedAt: within(args.executed),
      };
      return page('fills', BY_NUMBER, args, (slice) => db.fill.findMany(byId(slice, where)));
    },
  },
  Subscription: {
    trades: subscription(
      ({ instrument, after }, context) =>
        new EventStream<'TradeChanged', Trade>(context, startOfStream(context, after), {
          kinds: ['TradeChanged'],
          subject: instrument ?? undefined,
          select: ({ trade }) => (passes(instrument, trade.instrumentId) ? trade : undefined),
        }),
    ),
    fills: subscription(({ member, after }, context) => {
      const { viewer } = context;
      const subject = viewer.scope('clearing', member);
      return new EventStream<'FillChanged', Fill>(context, startOfStream(context, after), {
        kinds: ['FillChanged'],
        subject,
        select: ({ fill }) =>
          passes(subject, fill.memberId) && viewer.sees('clearing', fill.memberId) ? fill : undefined,
      });
    }),
  },
  Trade: {
    cursor: cursorOf,
    instrument: instrumentOf,
    price: priceOf,
    link: ({ linkId }) => linkId,
    buyer: ({ buyerId }, _, context) => party(buyerId, context),
    seller: ({ sellerId }, _, context) => party(sellerId, context),
  },
  Fill: {
    cursor: cursorOf,
    trade: ({ tradeId }, _, { loaders }) => loaders.trades.get(tradeId),
    instrument: instrumentOf,
    member: memberOf,
    clearingMember: ({ clearingMemberId }, _, { directory }) => directory.member(clearingMemberId),
    order: async ({ orderId }, _, { loaders, viewer }) =>
      orderId === null ? null : viewer.ifVisible('internal', await loaders.orders.get(orderId)),
    price: priceOf,
  },
};

function party(memberId: string, { viewer, directory }: Context) {
  return viewer.sees('clearing', memberId) ? directory.member(memberId) : null;
}
