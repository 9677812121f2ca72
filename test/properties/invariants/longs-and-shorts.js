import { expectEqual } from '../support/expect-equal.js';
import { moneyTally, netOf, whenChanged } from '../support/holdings.js';
import { tally } from '../support/tally.js';

export const title = '§ 43(1) in every contract, longs equal shorts, and the premium accounts sum to zero';

export const runs = 80;

const contractOf = ({ instrumentId }) => instrumentId;

export const watch = (floor) =>
  whenChanged(['positions'], () => {
    const positions = floor.rows('positions');
    expectEqual(
      [tally(positions, contractOf, netOf), moneyTally(positions, contractOf, ({ premium }) => premium)],
      [{}, {}],
    );
  });
