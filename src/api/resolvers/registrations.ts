import { serialOf } from '../../exchange/values/input.ts';
import { endOf, startOf } from '../../exchange/values/time.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { BY_NUMBER, byId, oneOf, page, within } from '../pages.ts';
import { batchCommand, command, instrumentOf, memberOf, partyFilter, priceOf } from './common.ts';
import { isOwnTrade } from './own-trades.ts';

export const registrations: Resolvers = {
  Query: {
    registration: async (_, { id }, { loaders, viewer }) =>
      viewer.ifParty(await loaders.registrations.find(serialOf(id))),
    registrations: (_, args, context) => {
      const where = {
        partyIds: partyFilter(context, args.member),
        status: oneOf(args.status),
        route: args.route ?? undefined,
        brokerReference: args.brokerReference ?? undefined,
        enteredAt: within(args.entered),
      };
      return page('registrations', BY_NUMBER, args, (slice) => context.db.registration.findMany(byId(slice, where)));
    },
    dailyCheck: (_, args, context) => {
      const enteredAt = within({ from: startOf(args.date), before: endOf(args.date) });
      const where = { partyIds: partyFilter(context, args.member), isStp: true, enteredAt };
      return page('registrations', BY_NUMBER, args, (slice) => context.db.registration.findMany(byId(slice, where)));
    },
  },
  Mutation: {
    offerRegistration: command('offerRegistration'),
    confirmRegistration: command('confirmRegistration'),
    declineRegistration: command('declineRegistration'),
    withdrawRegistration: command('withdrawRegistration'),
    registerBrokerTrade: command('registerBrokerTrade'),
    registerBrokerTrades: batchCommand(command('registerBrokerTrades')),
    waivePriceRange: command('waivePriceRange'),
  },
  Registration: {
    initiator: ({ initiatorId }, _, { directory }) => directory.member(initiatorId),
    stp: ({ isStp }) => isStp,
    price: priceOf,
    items: ({ items }, _, { budget }, info) => budget.spend(items, info),
    buyer: ({ sides }) => sides.BUY,
    seller: ({ sides }) => sides.SELL,
    trades: async (registration, _, context, info) => {
      const trades = await context.loaders.tradesOfRegistration.all(registration.id);
      const isOwn = await Promise.all(trades.map((trade) => isOwnTrade(trade, registration, context)));
      return context.budget.spend(
        trades.filter((_, index) => isOwn[index]),
        info,
      );
    },
    giveUps: async ({ id }, _, { loaders, viewer, budget }, info) => {
      const giveUps = await loaders.giveUpsOfRegistration.all(id);
      return budget.spend(
        giveUps.filter(({ fromId, toId }) => viewer.isAmong([fromId, toId])),
        info,
      );
    },
    volumeAuction: ({ volumeAuctionId }) => volumeAuctionId,
  },
  RegistrationItem: { instrument: instrumentOf },
  RegistrationSide: {
    member: memberOf,
    confirmed: ({ commitment }) => commitment !== null,
    giveUpTo: ({ memberId, commitment }, _, { viewer, directory }) => {
      const toId = commitment?.giveUp?.toId;
      return toId !== undefined && viewer.isAmong([memberId, toId]) ? directory.member(toId) : null;
    },
  },
};
