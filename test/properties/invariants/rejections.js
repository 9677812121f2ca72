import { expectEqual } from '../support/expect-equal.js';
import { booksOf } from '../support/tally.js';

export const title = '§ 24(1) a rejected command changes no row, no book and no counter';

export const seesRejections = true;

function snapshot(floor) {
  const withoutPosition = (value) => ({ ...value, position: null });
  return JSON.stringify([floor.store.venue, ...booksOf(floor)].map(withoutPosition));
}

export function watch(floor) {
  let before = snapshot(floor);
  return (reply) => {
    const after = snapshot(floor);
    if (reply.rejection) {
      expectEqual([reply.changes.rows, reply.events.map(({ kind }) => kind), after], [{}, ['Rejected'], before]);
    }
    before = after;
  };
}
