import type { Resolvers } from '../generated/resolvers.ts';
import { cursorAt } from '../marks.ts';
import type { CrossRequest } from '../models.ts';
import { EventStream, startOfStream, subscription } from '../streams/events.ts';
import { command, instrumentOf, passes } from './common.ts';

export const crossRequests: Resolvers = {
  Mutation: { announceCross: command('announceCross') },
  Subscription: {
    crossRequests: subscription(
      ({ instrument, after }, context) =>
        new EventStream<'CrossRequested', CrossRequest>(context, startOfStream(context, after), {
          kinds: ['CrossRequested'],
          select: ({ crossRequest }) => (passes(instrument, crossRequest.instrumentId) ? crossRequest : undefined),
        }),
    ),
  },
  CrossRequest: { cursor: ({ id }, _, context) => cursorAt(context, id), instrument: instrumentOf },
};
