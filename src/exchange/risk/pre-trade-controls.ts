import type { Market } from '../book/market.ts';
import { total } from '../values/integers.ts';
import { valueOf } from '../values/money.ts';
import { formatPrice, type Price } from '../values/price.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import type { Intent } from './intent.ts';

export function checkPriceBand({ market, price, order }: Intent): Rejection | undefined {
  return checkInBand(market, price) ?? checkInBand(market, order?.hiddenPrice ?? null);
}

/** A one-cancels-other order may trade at either of its prices, and so may an iceberg. */
export function checkOrderValue({ market, price, quantity, order }: Intent): Rejection | undefined {
  const { stopPrice = null, hiddenPrice = null } = order ?? {};
  return (
    checkValueAt(market, price ?? stopPrice, quantity) ??
    (stopPrice === null ? undefined : checkValueAt(market, stopPrice, quantity)) ??
    (hiddenPrice === null ? undefined : checkValueAt(market, hiddenPrice, quantity))
  );
}

/** § 24(1): a limit lies within the product's band around the reference price. A combination's is its legs' together. */
function checkInBand(market: Market, price: Price | null): Rejection | undefined {
  const band = total(market.legs, (leg) => Math.abs(leg.ratio) * (leg.market.product.priceBand ?? Infinity));
  const reference = market.referencePrice;
  if (price === null || reference === null || Math.abs(price - reference) <= band) return undefined;
  const range = `${formatPrice(reference - band)} to ${formatPrice(reference + band)}`;
  return reject(
    'PRICE_OUT_OF_RANGE',
    '§ 24(1)',
    `The price ${formatPrice(price)} lies outside the band from ${range}.`,
  );
}

/** § 24(1): an order without a price of its own, and each leg of a combined one, is valued at the reference price. */
function checkValueAt(market: Market, price: Price | null, quantity: number): Rejection | undefined {
  for (const { market: contract, ratio } of market.legs) {
    const { maxOrderValue } = contract.product;
    if (maxOrderValue === null) continue;
    const valuedAt = (market.isCombination ? null : price) ?? contract.referencePrice ?? 0;
    const value = valueOf(valuedAt, quantity * ratio, contract.instrument.contractVolume ?? '0').abs();
    if (value.lte(maxOrderValue)) continue;
    const message = `The order is worth ${value.toFixed()} in ${contract.id}; the most is ${maxOrderValue}.`;
    return reject('ORDER_LIMIT_EXCEEDED', '§ 24(1)', message);
  }
  return undefined;
}
