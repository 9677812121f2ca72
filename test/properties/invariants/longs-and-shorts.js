import { Decimal } from 'decimal.js';
import { tally } from '../support/tally.js';

export const title = '§ 43(1) in every contract, longs equal shorts, and the premium accounts sum to zero';

export const watch = (floor) => () => {
  const sumOf = (side) =>
    tally(
      floor.rows('positions'),
      (row) => row.instrumentId,
      (row) => row[side],
    );
  expect(sumOf('long')).toEqual(sumOf('short'));
  const premiums = {};
  for (const { instrumentId, premium } of floor.rows('positions')) {
    premiums[instrumentId] = Decimal.add(premiums[instrumentId] ?? 0, premium);
  }
  expect(Object.entries(premiums).filter(([, sum]) => !sum.isZero())).toEqual([]);
};
