import { wouldCross, type Market } from '../../book/market.ts';
import type { NewOrder } from '../../matching/order-life.ts';
import type { Order } from '../../records/order.ts';
import type { GasCondition } from '../../records/product.ts';
import { formatPrice } from '../../values/price.ts';
import { reject, type Rejection } from '../../values/rejection.ts';

/** § 30(5). */
export function checkConditionAllowed({ legs }: Market, condition: GasCondition): Rejection | undefined {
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
  replaced?: Order,
): Rejection | undefined {
  if (price === null || !wouldCross(market, side, price, replaced)) return undefined;
  const best = side === 'BUY' ? 'ask' : 'bid';
  return reject(
    'WOULD_CROSS',
    '§ 30(1)',
    `The limit ${formatPrice(price)} reaches the best ${best}; aggress that entry instead.`,
  );
}
