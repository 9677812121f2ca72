import { shownQuantity } from '../../../src/exchange/records/order.ts';
import { auditRowOf } from '../../../src/surveillance/audit/rows.ts';
import { Watch } from '../../../src/surveillance/watch/watch.ts';
import { RestartingWatch } from '../../surveillance/support/watching.js';
import { expectEqual } from '../support/expect-equal.js';
import { isInBook } from '../support/instruments.js';
import { contentsOfBooks, levelOf, quantityOf, tally } from '../support/tally.js';

export const title = 'surveillance holds the same books as the exchange, and finds the same after a restart';
export const seesRejections = true;
export const runs = 15;

const STEPS_PER_RESTART = 7;

export function watch(floor) {
  const [steady, restarting] = [new Watch(), new RestartingWatch()];
  let [entries, steps] = [0, 0];
  return () => {
    const [expected, found] = [steady, restarting.watch].map((each) => {
      const audit = [];
      for (const entry of floor.store.journal.slice(entries))
        each.apply(entry, (...seen) => audit.push(auditRowOf(...seen)));
      return JSON.stringify([audit, each.takeEpisodes()]);
    });
    entries = floor.store.journal.length;
    expectEqual(found, expected);
    if (++steps % STEPS_PER_RESTART > 0) return;
    const orders = restarting.restart().instruments.flatMap(({ book }) => JSON.parse(book).map(({ order }) => order));
    expectEqual(
      tally(orders.filter(isInBook), levelOf, shownQuantity),
      tally(contentsOfBooks(floor, 'levels'), levelOf, quantityOf),
    );
  };
}
