import { MemoryStore } from '../../../src/memory/store.ts';
import { expectEqual } from '../support/expect-equal.js';
import { SIDES, unfilled } from '../support/instruments.js';
import { OUTSIDER } from '../support/scene.js';
import { booksOf } from '../support/tally.js';
import { Tape } from '../support/tape.js';

export const title =
  '§ 30(4) hidden volume never shows: to others, an iceberg is a plain order for what is left of its peak';

export const kinds = ['gas', 'olderAggressing'];

const NO_ICEBERG = { peakQuantity: null, peakLeft: null, hiddenPrice: null };

function withoutHiddenVolume({ venue, contents }) {
  const rows = Object.fromEntries(Object.entries(contents).map(([name, table]) => [name, Object.values(table)]));
  const orders = rows.orders.map((order) =>
    order.peakLeft ? { ...order, ...NO_ICEBERG, quantity: order.filledQuantity + order.peakLeft } : order,
  );
  const store = new MemoryStore(venue);
  store.commit({ venue, entries: [], rows: { ...rows, orders } });
  return store;
}

/** The books, and the answers to orders that are too large. The streams are bound to the books by another invariant. */
function learnedFrom(store, instruments) {
  const exchange = store.loadExchange();
  const books = instruments.map((id) => exchange.orderBook(id, Infinity));
  const tooLarge = { quantity: 1000, account: 'P1', condition: 'FILL_OR_KILL' };
  const answers = instruments.flatMap((instrument) =>
    SIDES.flatMap((side) =>
      [{ type: 'MARKET' }, { price: side === 'BUY' ? '9' : '-9' }].map((terms) => {
        const input = { instrument, side, ...tooLarge, ...terms };
        return exchange.apply({ kind: 'placeOrder', input, userId: OUTSIDER }, store.venue.now).outcome.rejection
          .message;
      }),
    ),
  );
  return { books, answers };
}

/** Only an execution of the whole peak brings up more. */
function afterChange({ change, order }, before) {
  if (order.peakQuantity === null || order.status !== 'OPEN') return;
  const isFresh = change === 'ENTERED' || before.peakLeft === 0;
  expectEqual(order.peakLeft, Math.min(isFresh ? order.peakQuantity : before.peakLeft, unfilled(order)));
}

export function watch(floor) {
  const tape = new Tape(floor);
  return (reply) => {
    tape.follow(reply, { afterChange });
    if (!reply.changes.rows.orders?.some(({ peakLeft }) => peakLeft > 0)) return;
    const instruments = booksOf(floor).map(({ instrumentId }) => instrumentId);
    expectEqual(learnedFrom(floor.store, instruments), learnedFrom(withoutHiddenVolume(floor.store), instruments));
  };
}
