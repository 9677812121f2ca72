import type { Market } from '../book/market.ts';
import { total } from '../values/integers.ts';
import { Money, valueOf } from '../values/money.ts';
import { formatPrice, type Price } from '../values/price.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import type { Execution, Intent } from './intent.ts';

export function checkPriceBand({ market, price, order }: Intent): Rejection | undefined {
  return checkInBand(market, price) ?? checkInBand(market, order?.hiddenPrice ?? null);
}

/** A one-cancels-other order may trade at either of its prices, and so may an iceberg. */
export function checkOrderValue(intent: Intent): Rejection | undefined {
  const { market, price, quantity, order, executions, isStanding } = intent;
  const traded = executions && checkValueTraded(market, executions, order?.filledQuantity ?? 0);
  if (isStanding) return executions ? traded : checkValueAt(market, price, quantity);
  const { stopPrice = null, hiddenPrice = null } = order ?? {};
  return (
    traded ??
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
  return checkLegValues(market, (contract) => {
    const valuedAt = (market.isCombination ? null : price) ?? contract.referencePrice;
    return valuedAt === null ? [] : [[valuedAt, quantity]];
  });
}

/** Such an order is valued again at the prices that it gets. What it has traded before counts at the first of them. */
function checkValueTraded(market: Market, executions: readonly Execution[], filled: number): Rejection | undefined {
  return checkLegValues(market, (contract) =>
    executions.map(({ legPrices, quantity }, index) => [
      legPrices.get(contract) ?? 0,
      quantity + (index === 0 ? filled : 0),
    ]),
  );
}

function checkLegValues({ legs }: Market, partsIn: (contract: Market) => [Price, number][]): Rejection | undefined {
  for (const { market: contract, ratio } of legs) {
    const { maxOrderValue } = contract.product;
    if (maxOrderValue === null) continue;
    const volume = contract.instrument.contractVolume ?? '0';
    const value = Money.sum(0, ...partsIn(contract).map(([price, size]) => valueOf(price, size * ratio, volume).abs()));
    if (value.lte(maxOrderValue)) continue;
    const message = `The order is worth ${value.toFixed()} in ${contract.id}; the most is ${maxOrderValue}.`;
    return reject('ORDER_LIMIT_EXCEEDED', '§ 24(1)', message);
  }
  return undefined;
}
