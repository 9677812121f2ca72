import { Decimal } from 'decimal.js';
import { signOf } from './instruments.js';
import { tally } from './tally.js';

export const holderOf = ({ memberId, instrumentId, account }) => `${memberId} ${instrumentId} ${account}`;
export const netOf = ({ long, short }) => long - short;
export const signedQuantity = ({ side, quantity }) => signOf(side) * quantity;
export const activeFills = (floor) => floor.rows('fills').filter(({ status }) => status === 'ACTIVE');

/** Like `tally`, for money. */
export function moneyTally(items, keyOf, amountOf) {
  const sums = new Map();
  for (const item of items) {
    const amount = amountOf(item);
    if (amount !== '0') sums.set(keyOf(item), Decimal.add(sums.get(keyOf(item)) ?? 0, amount));
  }
  return Object.fromEntries([...sums].filter(([, sum]) => !sum.isZero()).map(([key, sum]) => [key, sum.toFixed()]));
}

/** The longs, shorts and premium of positions or of ledger entries, by holder. */
export function grossOf(rows) {
  const sumOf = (side) => tally(rows, holderOf, (row) => row[side]);
  return { long: sumOf('long'), short: sumOf('short'), premium: moneyTally(rows, holderOf, ({ premium }) => premium) };
}

/** A check that need not run unless one of these tables has changed. */
export const whenChanged = (tables, check) => (reply) => {
  if (tables.some((table) => table in reply.changes.rows)) check(reply);
};
