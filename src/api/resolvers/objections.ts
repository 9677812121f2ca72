import { serialOf } from '../../exchange/values/input.ts';
import type { Context } from '../context.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { Objection } from '../models.ts';
import { BY_NUMBER, byId, oneOf, page } from '../pages.ts';
import { command, partyFilter, priceOf, tradeOf } from './common.ts';

export const objections: Resolvers = {
  Query: {
    objection: async (_, { id }, { loaders, viewer }) => viewer.ifParty(await loaders.objections.find(serialOf(id))),
    objections: (_, args, context) => {
      const where = { ...scopeOf(args, context), status: oneOf(args.status) };
      return page('objections', BY_NUMBER, args, (slice) => context.db.objection.findMany(byId(slice, where)));
    },
    corrections: (_, args, context) => {
      const where = { ...scopeOf(args, context), status: oneOf(args.status) };
      return page('corrections', BY_NUMBER, args, (slice) => context.db.correction.findMany(byId(slice, where)));
    },
  },
  Mutation: {
    raiseObjection: command('raiseObjection'),
    objectToConfirmation: command('objectToConfirmation'),
    decideObjection: command('decideObjection'),
    cancelTrade: command('cancelTrade'),
    adjustTrade: command('adjustTrade'),
    requestCorrection: command('requestCorrection'),
    answerCorrection: command('answerCorrection'),
  },
  Objection: {
    trade: tradeOf,
    overdue: async ({ status, decideBy }, _, { sequencer }) =>
      status === 'PENDING' && (await sequencer.clock()).now > decideBy,
    raisedBy: forObjector(({ memberId }, { directory }) => directory.member(memberId)),
    reason: forObjector(({ reason }) => reason),
    decision: forObjector(({ decision }) => decision),
    costsBorneBy: forObjector(({ costsBorneById: id }, { directory }) => (id === null ? null : directory.member(id))),
  },
  Correction: {
    trade: tradeOf,
    price: priceOf,
    // Events from before these terms existed lack them.
    instrument: ({ instrumentId }, _, { loaders }) => (instrumentId ? loaders.instruments.get(instrumentId) : null),
    replacedSide: ({ newcomer }) => newcomer?.side ?? null,
    counterparty: ({ memberId, newcomer }, _, { viewer, directory }) =>
      newcomer && viewer.isAmong([memberId, newcomer.memberId]) ? directory.member(newcomer.memberId) : null,
    duplicateOf: ({ duplicateOfId }, _, { loaders }) => (duplicateOfId ? loaders.trades.get(duplicateOfId) : null),
    agreed: ({ agreedByIds }, _, { viewer }) => agreedByIds.some((memberId) => memberId === viewer.user.memberId),
  },
};

function scopeOf(
  { member, trade }: { readonly member?: string | null; readonly trade?: string | null },
  context: Context,
) {
  return { partyIds: partyFilter(context, member), tradeId: trade == null ? undefined : serialOf(trade) };
}

/** The order book is anonymous, and an objection must not tell the other side with whom it traded. */
function forObjector<T>(read: (objection: Objection, context: Context) => T) {
  return (objection: Objection, _: unknown, context: Context): T | null =>
    context.viewer.sees('internal', objection.memberId) ? read(objection, context) : null;
}
