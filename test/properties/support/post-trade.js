import fc from 'fast-check';
import { TRADERS } from '../../support/floor.js';
import { bookings, broker, indexes, record, rowAt } from './scene.js';

// What the steps after a trade have in common.

export const reason = 'A test.';
export const parties = fc.constantFrom(...TRADERS, ...TRADERS, broker);
export const booking = record(bookings);
export const mostly = fc.constantFrom(true, true, true, false);

/** Contracts settle at 1, with a range of 1. */
export const prices = fc.constantFrom('1', '1', '1', '0.5', '0.5', '1.5', '1.5', '2', '0', '2.5');

/**
 * A step on a row of `table`, mostly one that `isWanted(row, floor)`. `act(row, choices, floor)` gives the user and the
 * input, in which `field` names the row.
 */
export function onRow({ kind, weight, table, field, isWanted, choices = {}, act }) {
  return {
    weight,
    choices: { index: indexes, ...choices },
    command({ index, ...given }, floor) {
      const row = rowAt(floor, table, index, (each) => isWanted(each, floor));
      if (row === undefined) return undefined;
      const { userId, ...input } = act(row, given, floor);
      return { userId, kind, input: { ...input, [field]: String(row.id) } };
    },
  };
}

export const isLive = ({ instrumentId }, { store }) => store.row('instruments', instrumentId).phase !== 'EXPIRED';
