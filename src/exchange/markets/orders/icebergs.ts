import type { Market } from '../../book/market.ts';
import type { NewOrder } from '../../matching/order-life.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { reject, type Rejection } from '../../values/rejection.ts';
import { checkConditionAllowed, checkMinimum } from '../gas/conditions.ts';

/** § 30(4)(b)-(c). */
export function checkSpecialTerms(
  market: Market,
  { type, condition, quantity, peakQuantity, hiddenPrice }: NewOrder,
): Rejection | undefined {
  if (peakQuantity === null) {
    if (hiddenPrice !== null)
      return reject('INVALID_INPUT', '§ 30(4)', 'Only an iceberg has a hiddenPrice; give peakQuantity.');
    return condition === 'ALL_OR_NONE' ? checkConditionAllowed(market, condition) : undefined;
  }
  if (market.rules.icebergs === 'NONE' || type !== 'LIMIT' || condition !== null) {
    return reject(
      'ORDER_TYPE_NOT_ALLOWED',
      market.rules.rule,
      `${market.id} takes no iceberg${condition ? ` that is ${condition}` : 's'}.`,
    );
  }
  if (peakQuantity > quantity)
    return reject(
      'INVALID_QUANTITY',
      '§ 30(4)',
      `The peak of ${peakQuantity} is more than the quantity of ${quantity}.`,
    );
  return (
    checkConditionAllowed(market, 'ICEBERG') ??
    checkIceberg(market, { quantity, peakQuantity, hiddenPrice }) ??
    checkQuantity(peakQuantity, market.lotSize) ??
    checkMinimum(market, peakQuantity)
  );
}

/** Where orders are matched, one incoming order may take every peak, each in a trade of its own. */
const MAX_MATCHED_PEAKS = 1000;

/** 0028a § 20(4), § 25(5). */
export function checkIceberg(
  { id, product, rules }: Market,
  {
    quantity,
    peakQuantity,
    hiddenPrice,
  }: Pick<NewOrder, 'quantity' | 'hiddenPrice'> & { readonly peakQuantity: number },
): Rejection | undefined {
  if (hiddenPrice !== null && rules.icebergs !== 'TWO_PRICES') {
    return reject('ORDER_TYPE_NOT_ALLOWED', rules.rule, `An iceberg in ${id} has one price, and no hiddenPrice.`);
  }
  const leastPeak = Math.max(
    product.minimumPeakQuantity ?? 1,
    rules.matches ? Math.ceil(quantity / MAX_MATCHED_PEAKS) : 1,
  );
  const leastTotal = product.minimumIcebergQuantity ?? 1;
  if (quantity >= leastTotal && peakQuantity >= leastPeak) return undefined;
  const message = `The iceberg has ${quantity} with a peak of ${peakQuantity}; the least is ${leastTotal} with a peak of ${leastPeak}.`;
  return reject('INVALID_QUANTITY', rules.rule, message);
}
