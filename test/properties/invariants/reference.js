import { expectEqual } from '../support/expect-equal.js';
import { ReferenceVenue } from '../support/reference-venue.js';
import { scriptsOf } from '../support/scripts.js';

export const title = '§ 25 books, trades and indicative prices agree with a simple reference matcher';

/** What the reference knows: limit orders in single contracts. */
export const scripts = scriptsOf({
  scenes: ['contracts'],
  steps: 'place placeOnBehalf placeFlawed modify cancel cancelMany submit wait waitUntil settle'.split(' '),
});

/** The tie-breaks of the auction are rare. */
export const runs = 250;

const describeFill = ({ instrumentId, orderId, side, quantity, price }) =>
  `${instrumentId} order ${orderId} ${side} ${quantity} @ ${price}`;

function describeBook(id, bids, asks, indicativePrice) {
  const side = (orders) => orders.map(({ quantity, filled = 0, price }) => `${quantity - filled} @ ${price}`);
  return `${id} bids [${side(bids)}] asks [${side(asks)}] indicative ${indicativePrice ?? 'none'}`;
}

export function watch(floor) {
  const reference = new ReferenceVenue(floor);
  return (reply) => {
    for (const entry of reply.changes.entries) reference.follow(entry);
    reference.passTime(floor.now);

    const actual = reference.books.map(({ id }) => {
      const { bids, asks, indicative } = floor.market(id).book ?? {};
      return describeBook(id, bids?.entries ?? [], asks?.entries ?? [], indicative?.price);
    });
    const expected = reference.books.map((book) =>
      describeBook(book.id, book.queue('BUY'), book.queue('SELL'), book.auctionPrice()),
    );
    expectEqual(
      [...reply.fills.map(describeFill), ...actual],
      [...reference.fills.splice(0).map(describeFill), ...expected],
    );
  };
}
