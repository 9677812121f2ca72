import { formatPrice, type Price } from '../../exchange/values/price.ts';
import type { Context } from '../context.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { BY_NAME, BY_NUMBER, byId, page, within } from '../pages.ts';
import { batchCommand, command } from './common.ts';

/** An allocation has the id of a trade. */
const BY_TRADE: typeof BY_NUMBER = { ...BY_NUMBER, originOf: () => 'PRESENT' };

const route = {
  from: ({ fromId }: { readonly fromId: string }, _: unknown, { loaders }: Context) => loaders.instruments.get(fromId),
  to: ({ toId }: { readonly toId: string }, _: unknown, { loaders }: Context) => loaders.instruments.get(toId),
  fee: ({ fee }: { readonly fee: Price }) => formatPrice(fee),
};

export const gas: Resolvers = {
  Query: {
    transportCapacities: async (_, args, { db, sequencer }) => {
      const expiresAt = { gt: new Date((await sequencer.clock()).now) };
      const where = { fromId: args.from ?? undefined, toId: args.to ?? undefined, expiresAt };
      return page('transportCapacities', BY_NAME, args, (slice) => db.transportCapacity.findMany(byId(slice, where)));
    },
    transportAllocations: (_, args, { db }) => {
      const where = { fromId: args.from ?? undefined, toId: args.to ?? undefined, at: within(args.at) };
      return page('transportAllocations', BY_TRADE, args, (slice) =>
        db.transportAllocation.findMany(byId(slice, where)),
      );
    },
  },
  Mutation: {
    aggressOrder: command('aggressOrder'),
    placeBasket: batchCommand(command('placeBasket')),
    setTransportCapacity: command('setTransportCapacity'),
  },
  TransportCapacity: route,
  TransportAllocation: {
    ...route,
    sale: ({ id }, _, { loaders }) => loaders.trades.get(id),
    purchase: ({ purchaseId }, _, { loaders }) => loaders.trades.get(purchaseId),
  },
};
