import { tally } from '../support/tally.js';

export const title = '§ 43(1) in every contract, longs equal shorts';

export const watch = (floor) => () => {
  const sumOf = (side) =>
    tally(
      floor.rows('positions'),
      (row) => row.instrumentId,
      (row) => row[side],
    );
  expect(sumOf('long')).toEqual(sumOf('short'));
};
