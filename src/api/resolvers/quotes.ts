import type { Resolvers } from '../generated/resolvers.ts';
import { BY_NAME, byId, page } from '../pages.ts';
import { batchCommand, command, instrumentOf, userOf } from './common.ts';

export const quotes: Resolvers = {
  Query: {
    quotes: (_, args, { db, viewer }) =>
      page('quotes', BY_NAME, args, (slice) =>
        db.quote.findMany(
          byId(slice, {
            memberId: viewer.scope('internal', args.member),
            instrumentId: args.instrument ?? undefined,
            userId: args.user ?? undefined,
            status: { not: 'ENDED' },
          }),
        ),
      ),
  },
  Mutation: {
    enterQuote: command('enterQuote'),
    enterQuotes: batchCommand(command('enterQuotes')),
    modifyQuotes: batchCommand(command('modifyQuotes')),
    cancelQuotes: batchCommand(command('cancelQuotes')),
    suspendQuotes: batchCommand(command('suspendQuotes')),
    reactivateQuotes: batchCommand(command('reactivateQuotes')),
  },
  Quote: {
    instrument: instrumentOf,
    user: userOf,
    bid: ({ orders, bidOrderId }, _, { loaders }) => orders?.BUY ?? loaders.orders.get(bidOrderId),
    ask: ({ orders, askOrderId }, _, { loaders }) => orders?.SELL ?? loaders.orders.get(askOrderId),
  },
};
