import { Decimal } from 'decimal.js';
import { isRegularBusinessDay } from '../../../src/exchange/values/holidays.ts';
import { addDays, dayOf } from '../../../src/exchange/values/time.ts';
import { legsOf, MILLIONTHS, productOf, shown, signOf, unfilled } from './instruments.js';
import { countedSince } from './limit-use.js';
import { total } from './tally.js';

/** What buying one would cost. A combined order's first leg is at its reference price, and the second follows. */
function unitCost(store, instrumentId, price) {
  const [first, second] = legsOf(store, instrumentId).map((leg) => ({
    ...leg,
    ...store.row('instruments', leg.instrumentId),
  }));
  if (second === undefined) return price * first.contractVolume;
  const firstPart = first.ratio * (first.lastPrice ?? first.settlementPrice ?? 0);
  return firstPart * first.contractVolume + (price - firstPart) * second.contractVolume;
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
      const costAt = (price) => Math.max(signOf(order.side) * unitCost(store, order.instrumentId, price), 0);
      return (
        shown(order) * costAt(order.price) + (unfilled(order) - shown(order)) * costAt(order.hiddenPrice ?? order.price)
      );
    },
  );
  // 0028a § 23(2), 2013 § 23(2).
  const salesRaiseLimit = store.rows('products').some(({ release }) => ['R0028A', 'R2013'].includes(release));
  return Decimal.div((salesRaiseLimit ? purchases : Math.max(purchases, 0)) + open, MILLIONTHS);
}
