import { dayOf } from '../../../src/exchange/values/time.ts';
import { expectEqual } from '../support/expect-equal.js';
import { productOf } from '../support/instruments.js';

export const title =
  '0028a § 25(4), § 42(1) no spot order outlives its day, and no combined order enters the next unless it is released';

export const kinds = ['calls', 'olderBooks'];
export const runs = 150;

export function watch({ store }) {
  /** By combined order: the last day on which its member put it into the book. */
  const released = new Map();
  return (reply) => {
    const today = dayOf(store.venue.now);
    for (const { change, order } of reply.eventsOf('OrderChanged'))
      if (change === 'BROUGHT_BACK') released.set(order.id, today);
    function hasOutlived({ id, instrumentId, enteredAt, isSetAside }) {
      const { legs, phase } = store.row('instruments', instrumentId);
      if (legs !== null) return !isSetAside && (released.get(id) ?? dayOf(enteredAt)) !== today;
      const { kind, release } = productOf(store, instrumentId);
      const isOver = dayOf(enteredAt) !== today || ['POST_TRADING', 'CLOSED'].includes(phase);
      return kind === 'SPOT' && release === 'R0028A' && isOver;
    }
    expectEqual(
      store.rows('orders').filter((each) => each.status === 'OPEN' && hasOutlived(each)),
      [],
    );
  };
}
