import { at } from '../../support/floor.js';
import { openDesk } from './desk.js';

/** When the year and its first quarter expire. */
export const YEAR_END = '2026-12-28 18:00';
/** What the year ends up in. */
export const STRIP = ['JAN', 'FEB', 'MAR', 'Q2', 'Q3', 'Q4'];

const CONTRACTS = {
  Q1: ['01-01', '03-31', YEAR_END],
  Q2: ['04-01', '06-30', '2027-03-24 18:00'],
  Q3: ['07-01', '09-30', '2027-06-28 18:00'],
  Q4: ['10-01', '12-31', '2027-09-28 18:00'],
  JAN: ['01-01', '01-31', '2027-01-29 18:00'],
  FEB: ['02-01', '02-28', '2027-02-26 18:00'],
  MAR: ['03-01', '03-31', '2027-03-31 18:00'],
};

/** A desk in December 2026 for the base year 2027, with its quarters and first months but for `without`. */
export function openStrip({ year = 'YEAR', without, product } = {}) {
  const desk = openDesk({
    start: '2026-12-01 10:00',
    product: { loadProfile: 'BASE', cascadesInto: ['POWER'], ...product },
  });
  const list = (id, [first, last, expiry]) =>
    desk.floor.list(id, 'POWER', {
      delivery: { firstDay: `2027-${first}`, lastDay: `2027-${last}` },
      expiresAt: at(expiry),
      settlementPrice: '80',
    });
  for (const [id, terms] of Object.entries(CONTRACTS)) if (id !== without) list(id, terms);
  desk.market = list(year, ['01-01', '12-31', YEAR_END]);
  return desk;
}
