import { expectEqual } from '../support/expect-equal.js';
import { commandOf } from '../support/landmarks.js';
import { booksOf } from '../support/tally.js';

export const title = '§ 34(1) clients who aggress one entry together get no more than it had';

export const kinds = ['gas', 'olderAggressing'];

export function watch(floor) {
  /** By entry: what it showed when it was first seen, less what has been taken since. */
  const left = new Map();
  return (reply) => {
    const { input } = floor.history.at(-1).command;
    if (commandOf(reply) === 'aggressOrder') {
      left.set(input.entry, left.get(input.entry) - reply.order.filledQuantity);
      expectEqual({ ...input, isCovered: left.get(input.entry) >= 0 }, { ...input, isCovered: true });
    }
    // New capacity is a new offer.
    if (commandOf(reply) === 'setTransportCapacity') left.clear();
    for (const { id, quantity } of booksOf(floor).flatMap(({ bids, asks }) => [...bids.entries, ...asks.entries]))
      if (!left.has(id)) left.set(id, quantity);
  };
}
