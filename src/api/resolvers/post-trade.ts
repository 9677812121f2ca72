import { subjectsOf } from '../../exchange/records/events.ts';
import { formatOptionalPrice } from '../../exchange/values/price.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { AuctionPublication, PostTradeChange } from '../models.ts';
import { EventStream, startOfStream, subscription } from '../streams/events.ts';
import { cursorOf, instrumentOf } from './common.ts';

const POST_TRADE_EVENTS = [
  'RegistrationChanged',
  'GiveUpChanged',
  'ObjectionChanged',
  'CorrectionChanged',
  'BidChanged',
] as const;

export const postTrade: Resolvers = {
  Subscription: {
    postTradeChanges: subscription(({ member, after }, context) => {
      const subject = context.viewer.scope('internal', member);
      return new EventStream<(typeof POST_TRADE_EVENTS)[number], PostTradeChange>(
        context,
        startOfStream(context, after),
        {
          kinds: POST_TRADE_EVENTS,
          subject,
          select: (event) => (subject === undefined || subjectsOf(event).includes(subject) ? event : undefined),
        },
      );
    }),
    auctionPublications: subscription(
      ({ after }, context) =>
        new EventStream<'AuctionPublished', AuctionPublication>(context, startOfStream(context, after), {
          kinds: ['AuctionPublished'],
          select: ({ publication, position, at }) => ({ ...publication, position, at }),
        }),
    ),
  },
  PostTradeChange: { cursor: cursorOf },
  AuctionPublication: {
    cursor: cursorOf,
    auction: ({ auctionId }) => auctionId,
    instrument: instrumentOf,
    price: ({ price }) => formatOptionalPrice(price),
  },
};
