import { expectEqual } from '../support/expect-equal.js';

export const title = '§ 24(1) the journal has no gaps, and its time never goes back';

export const seesRejections = true;

export function watch(floor) {
  let { position, now } = floor.store.venue;
  return ({ changes }) => {
    for (const entry of changes.entries) {
      expectEqual([entry.position, entry.at >= now], [position + 1, true]);
      position = entry.position + entry.events.length;
      now = entry.at;
    }
    expectEqual(changes.venue.position, position);
  };
}
