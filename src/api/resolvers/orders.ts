import { openQuantity } from '../../exchange/records/order.ts';
import { serialOf } from '../../exchange/values/input.ts';
import { formatOptionalPrice } from '../../exchange/values/price.ts';
import { keysWithin } from '../../store/queries/periods.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { OrderChange } from '../models.ts';
import { BY_NUMBER, byId, oneOf, page, within } from '../pages.ts';
import { EventStream, startOfStream, subscription } from '../streams/events.ts';
import {
  batchCommand,
  command,
  cursorOf,
  instrumentOf,
  memberOf,
  passes,
  responsibleTraderOf,
  userOf,
} from './common.ts';

export const orders: Resolvers = {
  Query: {
    order: async (_, { id }, { loaders, viewer }) =>
      viewer.ifVisible('internal', await loaders.orders.find(serialOf(id))),
    orders: async (_, args, { db, viewer }) => {
      const where = {
        memberId: viewer.scope('internal', args.member),
        instrumentId: args.instrument ?? undefined,
        status: oneOf(args.status),
        // Says the same as the status, in the words of the index of open orders.
        closedAt: args.status?.every((status) => status === 'OPEN') ? null : undefined,
        side: args.side ?? undefined,
        userId: args.user ?? undefined,
        clientOrderId: args.clientOrderId ?? undefined,
        enteredAt: within(args.entered),
        AND: { id: await keysWithin(db, 'orders', args.entered) },
      };
      return page('orders', BY_NUMBER, args, (slice) => db.order.findMany(byId(slice, where)));
    },
  },
  Mutation: {
    placeOrder: command('placeOrder'),
    modifyOrder: command('modifyOrder'),
    cancelOrder: command('cancelOrder'),
    releaseOrder: command('releaseOrder'),
    cancelOrders: command('cancelOrders'),
    submitOrders: batchCommand(command('submitOrders')),
  },
  Subscription: {
    orderChanges: subscription(({ member, instrument, after }, context) => {
      const subject = context.viewer.scope('internal', member);
      return new EventStream<'OrderChanged', OrderChange>(context, startOfStream(context, after), {
        kinds: ['OrderChanged'],
        subject,
        select: (event) =>
          passes(subject, event.order.memberId) && passes(instrument, event.order.instrumentId) ? event : undefined,
      });
    }),
  },
  Order: {
    instrument: instrumentOf,
    member: memberOf,
    user: userOf,
    responsibleTrader: responsibleTraderOf,
    enteredBy: ({ enteredById }) => enteredById,
    price: ({ price }) => formatOptionalPrice(price),
    stopPrice: ({ stopPrice }) => formatOptionalPrice(stopPrice),
    hiddenPrice: ({ hiddenPrice }) => formatOptionalPrice(hiddenPrice),
    cancelOnDisconnect: ({ sessionId }) => sessionId !== null,
    openQuantity,
    fills: async (order, _, { loaders, budget }, info) => {
      if (order.filledQuantity === 0) return [];
      const fills = await loaders.fillsOfOrder.all(order.id);
      return budget.spend(
        fills.filter(({ id }) => id < order.position),
        info,
      );
    },
  },
  OrderChange: { cursor: cursorOf, kind: ({ change }) => change },
};
