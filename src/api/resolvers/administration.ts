import { serialOf } from '../../exchange/values/input.ts';
import { Money, valueOf } from '../../exchange/values/money.ts';
import { formatOptionalPrice } from '../../exchange/values/price.ts';
import { keysWithin } from '../../store/queries/periods.ts';
import { records } from '../../store/tables/mappings.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import { BY_NUMBER, byId, connectionOf, oneOf, page, sliceOf, within } from '../pages.ts';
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
    deliveryObligations: async (_, args, { db, viewer }) => {
      const where = {
        ...viewer.fillScope(args.member),
        instrumentId: args.instrument ?? undefined,
        isVoid: false,
        settlementDay: args.settlementDay == null ? undefined : new Date(args.settlementDay),
      } as const;
      // Its cursors are those of the fills, whose ids it shares.
      const slice = sliceOf('fills', BY_NUMBER, args);
      const found = await records('obligations', db.obligation.findMany(byId(slice, where)));
      return connectionOf<(typeof found)[number]>('fills', BY_NUMBER, found, slice.take - 1);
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
    delistInstrument: command('delistInstrument'),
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
  Delisting: {
    price: ({ price }) => formatOptionalPrice(price),
    into: ({ intoIds }, _, { loaders, budget }, info) =>
      budget.spend(intoIds, info).map((id) => loaders.instruments.get(id)),
  },
  DeliveryObligation: {
    fill: ({ fillId }, _, { loaders }) => loaders.fills.get(fillId),
    instrument: instrumentOf,
    volume: async ({ tradeId, quantity }, _, { loaders }) =>
      new Money((await loaders.trades.get(tradeId)).contractVolume).times(quantity).toFixed(),
    payment: async ({ tradeId, side, price, quantity }, _, { loaders }) =>
      valueOf(
        price,
        side === 'SELL' ? quantity : -quantity,
        (await loaders.trades.get(tradeId)).contractVolume,
      ).toFixed(),
  },
};
