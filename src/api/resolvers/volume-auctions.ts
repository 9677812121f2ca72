import { serialOf } from '../../exchange/values/input.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { BY_NUMBER, byId, page } from '../pages.ts';
import { command, instrumentOf, memberOf, priceOf } from './common.ts';

export const volumeAuctions: Resolvers = {
  Query: {
    volumeAuction: async (_, { id }, { loaders }) => (await loaders.volumeAuctions.find(serialOf(id))) ?? null,
    volumeAuctions: (_, args, { db }) => {
      const tradedVolume = args.running == null ? undefined : args.running ? null : { not: null };
      const where = { instrumentId: args.instrument ?? undefined, tradedVolume };
      return page('volumeAuctions', BY_NUMBER, args, (slice) => db.volumeAuction.findMany(byId(slice, where)));
    },
  },
  Mutation: {
    bidInVolumeAuction: command('bidInVolumeAuction'),
    withdrawVolumeBid: command('withdrawVolumeBid'),
  },
  VolumeAuction: {
    instrument: instrumentOf,
    price: priceOf,
    bids: async ({ id }, _, { loaders, viewer, budget }, info) => {
      const bids = await loaders.bidsOfVolumeAuction.all(id);
      return budget.spend(
        bids.filter(({ memberId, brokerId }) => viewer.isAmong([memberId, brokerId])),
        info,
      );
    },
  },
  VolumeBid: { auction: ({ auctionId }) => auctionId, member: memberOf },
};
