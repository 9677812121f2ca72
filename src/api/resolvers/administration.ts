import { serialOf } from '../../exchange/values/input.ts';
import { present } from '../../exchange/values/invariant.ts';
import { Money, valueOf } from '../../exchange/values/money.ts';
import { formatOptionalPrice } from '../../exchange/values/price.ts';
import { keysWithin } from '../../store/queries/periods.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { BY_NUMBER, byId, oneOf, page, within } from '../pages.ts';
import { command, instrumentOf, memberOf, priceOf, tradeOf } from './common.ts';

export const administration: Resolvers = {
  Query: {
    giveUp: async (_, { id }, { loaders, viewer }) => {
      const giveUp = await loaders.giveUps.find(serialOf(id));
      return giveUp && viewer.isAmong([giveUp.fromId, giveUp.toId]) ? giveUp : null;
    },
    giveUps: (_, args, { db, viewer }) => {
      const memberId = viewer.scope('internal', args.member);
      const where = {
        OR: memberId === undefined ? undefined : [{ fromId: memberId }, { toId: memberId }],
        status: oneOf(args.status),
      };
      return page('giveUps', BY_NUMBER, args, (slice) => db.giveUp.findMany(byId(slice, where)));
    },
    ledger: async (_, args, { db, viewer }) => {
      const where = {
        ...viewer.pastScope(args.member),
        instrumentId: args.instrument ?? undefined,
        account: args.account ?? undefined,
        at: within(args.at),
        AND: { id: await keysWithin(db, 'ledger', args.at) },
      };
      return page('ledger', BY_NUMBER, args, (slice) => db.ledgerEntry.findMany(byId(slice, where)));
    },
    deliveryObligations: (_, args, { db, viewer }) => {
      const where = {
        ...viewer.fillScope(args.member),
        instrumentId: args.instrument ?? undefined,
        status: 'ACTIVE',
        settlementDay: args.settlementDay == null ? { not: null } : new Date(args.settlementDay),
      } as const;
      return page('fills', BY_NUMBER, args, (slice) => db.fill.findMany(byId(slice, where)));
    },
  },
  Mutation: {
    giveUpTrade: command('giveUpTrade'),
    acceptGiveUp: command('acceptGiveUp'),
    declineGiveUp: command('declineGiveUp'),
    withdrawGiveUp: command('withdrawGiveUp'),
    transferTrade: command('transferTrade'),
    separateTrade: command('separateTrade'),
    adjustOpenClose: command('adjustOpenClose'),
    transferPosition: command('transferPosition'),
    closeOutPosition: command('closeOutPosition'),
    setFinalPrice: command('setFinalPrice'),
  },
  GiveUp: {
    from: ({ fromId }, _, { directory }) => directory.member(fromId),
    to: ({ toId }, _, { directory }) => directory.member(toId),
    trade: tradeOf,
    instrument: instrumentOf,
    price: priceOf,
  },
  LedgerEntry: {
    member: memberOf,
    instrument: instrumentOf,
    price: ({ price }) => formatOptionalPrice(price),
    fill: async ({ fillId }, _, { loaders, viewer }) =>
      fillId === null ? null : viewer.ifFillVisible(await loaders.fills.get(fillId)),
  },
  DeliveryObligation: {
    fill: (fill) => fill,
    instrument: instrumentOf,
    volume: async ({ tradeId, quantity }, _, { loaders }) =>
      new Money((await loaders.trades.get(tradeId)).contractVolume).times(quantity).toFixed(),
    payment: async ({ tradeId, side, price, quantity }, _, { loaders }) =>
      valueOf(
        price,
        side === 'SELL' ? quantity : -quantity,
        (await loaders.trades.get(tradeId)).contractVolume,
      ).toFixed(),
    settlementDay: ({ settlementDay }) => present(settlementDay, 'the settlement day of a spot fill'),
  },
};
