import { expectEqual } from '../support/expect-equal.js';
import { contentsOfBooks, levelOf, quantityOf, tally } from '../support/tally.js';

export const title = 'the changes of depth, folded, equal the book';

export function watch(floor) {
  const depth = {};
  return (reply) => {
    for (const { instrumentId, changes } of reply.eventsOf('DepthChanged')) {
      for (const change of changes) {
        const level = levelOf({ instrumentId, ...change });
        if (change.quantity === 0) delete depth[level];
        else depth[level] = change.quantity;
      }
    }
    expectEqual(depth, tally(contentsOfBooks(floor, 'levels'), levelOf, quantityOf));
  };
}
