import type { Market } from '../book/market.ts';
import { wouldCross, type NewOrder } from '../book/order-life.ts';
import { formatPrice } from '../numbers/price.ts';
import { reject, type Rejection } from '../rejection.ts';

/** § 30(4): the execution conditions that can be barred for a product. */
export type GasCondition = 'PRICE_VOLUME' | 'DEAL_VOLUME' | 'BASKET' | 'ALL_OR_NONE' | 'ICEBERG';

/** § 30(5). */
export function checkNotBarred({ legs }: Market, condition: GasCondition): Rejection | undefined {
  const product = legs
    .map(({ market }) => market.product)
    .find(({ barredConditions }) => barredConditions.includes(condition));
  return product && reject('ORDER_TYPE_NOT_ALLOWED', '§ 30(5)', `${condition} is not permitted in ${product.id}.`);
}

/** § 30(2). */
export function checkMinimum({ legs }: Market, quantity: number): Rejection | undefined {
  const minimum = Math.max(
    ...legs.map(({ market, ratio }) => Math.ceil(market.product.minimumQuantity / Math.abs(ratio))),
  );
  return quantity >= minimum
    ? undefined
    : reject('INVALID_QUANTITY', '§ 30(2)', `The quantity is ${quantity}; the least is ${minimum}.`);
}

/** § 30(1): where nothing is matched, a limit stays short of the best opposite order. */
export function checkNotCrossing(
  market: Market,
  { side, price }: Pick<NewOrder, 'side' | 'price'>,
): Rejection | undefined {
  if (price === null || !wouldCross(market, side, price)) return undefined;
  const best = side === 'BUY' ? 'ask' : 'bid';
  return reject(
    'WOULD_CROSS',
    '§ 30(1)',
    `The limit ${formatPrice(price)} reaches the best ${best}; aggress that entry instead.`,
  );
}
