import fc from 'fast-check';
import { alpha, at, openFloor, TRADERS } from '../../support/floor.js';

/** Pre-trading on a Tuesday. A weekend with a clock change lies ahead, and then Easter. */
export const OPENING_TIME = '2026-03-24 07:45';

/** The venue on which every script starts. */
export function setScene() {
  const floor = openFloor({ start: OPENING_TIME });
  floor.addUser('colleague', 'TRADER', alpha);
  floor.define('POWER', { tickSize: '0.5', negativePrices: true });
  floor.define('OPTIONS', { kind: 'OPTION', tickSize: '0.5' });
  floor.define('EUA', { commodity: 'EMISSIONS', kind: 'SPOT', tickSize: '0.5', hours: null });
  floor.list('MAY', 'POWER', { contractVolume: '744' });
  floor.list('APR', 'POWER', { expiresAt: at('2026-03-27 12:00'), settlementPrice: '0.7' });
  floor.list('CALL', 'OPTIONS', { option: { type: 'CALL', strike: '1', underlying: 'MAY' } });
  floor.list('SPOT', 'EUA');
  return floor;
}

// Few names, prices and sizes, so that orders meet and ties are common.

export const traders = fc.constantFrom(...TRADERS, 'colleague');
export const products = fc.constantFrom('POWER', 'OPTIONS', 'EUA');
export const instruments = fc.constantFrom('MAY', 'MAY', 'MAY', 'APR', 'APR', 'CALL', 'SPOT');
export const sides = fc.constantFrom('BUY', 'SELL');
export const prices = fc.constantFrom('1', '0', '0.5', '1.50', '2.5', '-1');
export const quantities = fc.constantFrom(1, 1, 2, 2, 3, 7);

/** A value one time in `times`, else nothing. */
export const rarely = (arbitrary, times = 4) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: times - 1 }, { arbitrary, weight: 1 });

/** A record whose counterexamples print plainly. */
export const record = (model) => fc.record(model, { noNullPrototype: true });
