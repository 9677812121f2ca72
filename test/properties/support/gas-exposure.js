import { Decimal } from 'decimal.js';
import { referencePriceOf } from '../../../src/exchange/records/instrument.ts';
import { isRegularBusinessDay } from '../../../src/exchange/values/holidays.ts';
import { addDays, dayOf } from '../../../src/exchange/values/time.ts';
import { legsOf, MILLIONTHS, productOf, shown, SIDES, signOf, unfilled } from './instruments.js';
import { countedSince } from './limit-use.js';
import { total } from './tally.js';

/** A leg's reference price, else the middle of its book, and how well founded that is. */
function estimateOf(store, tape, instrumentId) {
  const reference = referencePriceOf(store.row('instruments', instrumentId));
  if (reference !== null) return { estimate: reference, doubt: 0 };
  const [bid, ask] = SIDES.map((side) => tape.queue(instrumentId, side).price);
  if (bid === undefined || ask === undefined) return { doubt: 2 };
  const { tickSize } = productOf(store, instrumentId);
  return { estimate: Math.floor((bid + ask) / 2 / tickSize) * tickSize, doubt: 1 };
}

/**
 * What buying one would cost. A combined order's better founded leg is at its estimate, and the other follows.
 * With no estimate in either, its own price counts for the larger volume.
 */
function unitCost(store, tape, instrumentId, price) {
  const legs = legsOf(store, instrumentId).map((leg) => ({
    ...leg,
    volume: store.row('instruments', leg.instrumentId).contractVolume,
  }));
  if (legs.length === 1) return price * legs[0].volume;
  const [first, second] = legs
    .map((leg) => ({ ...leg, ...estimateOf(store, tape, leg.instrumentId) }))
    .sort((a, b) => a.doubt - b.doubt);
  if (first.estimate === undefined) return price * Math.max(first.volume, second.volume);
  const firstPart = first.ratio * first.estimate;
  return firstPart * first.volume + (price - firstPart) * second.volume;
}

/** § 32(1), 2013 § 23(1). */
const hasTradeLimit = ({ kind, commodity, release }) =>
  kind === 'SPOT' && (commodity === 'NATURAL_GAS' || release === 'R2013');

/** Before 0072a, only purchases are limited. A combined order always has one. */
export const isLimited = (store, { side, instrumentId }) =>
  side === 'BUY' || legsOf(store, instrumentId).length > 1 || productOf(store, instrumentId).release === 'R0072A';

/** § 32, counted afresh from all active fills and all open orders. */
export function gasExposure({ store, now }, tape, memberId) {
  let since = dayOf(now);
  while (!isRegularBusinessDay('SETTLEMENT', since)) since = addDays(since, -1);
  const counts = (record) => record.memberId === memberId && hasTradeLimit(productOf(store, record.instrumentId));
  const purchases = total(
    countedSince(tape, tape.fills, since).filter(counts),
    ({ side, price, quantity, tradeId }) =>
      signOf(side) * price * quantity * tape.row('trades', tradeId).contractVolume,
  );
  const open = total(
    [...tape.orders.values()].filter((order) => counts(order) && isLimited(store, order)),
    (order) => {
      const costAt = (price) => Math.max(signOf(order.side) * unitCost(store, tape, order.instrumentId, price), 0);
      return (
        shown(order) * costAt(order.price) + (unfilled(order) - shown(order)) * costAt(order.hiddenPrice ?? order.price)
      );
    },
  );
  // 0028a § 23(2), 2013 § 23(2).
  const salesRaiseLimit = store.rows('products').some(({ release }) => ['R0028A', 'R2013'].includes(release));
  return Decimal.div((salesRaiseLimit ? purchases : Math.max(purchases, 0)) + open, MILLIONTHS);
}
