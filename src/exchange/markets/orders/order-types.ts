import { marketOrderRule } from '../../book/market-orders.ts';
import type { Market } from '../../book/market.ts';
import type { NewOrder } from '../../matching/order-life.ts';
import type { ExecutionCondition, Order, OrderType } from '../../records/order.ts';
import { readLimit } from '../../reference/products.ts';
import type { Optional } from '../../values/input.ts';
import { formatPrice, type Price } from '../../values/price.ts';
import { reject, Rejection } from '../../values/rejection.ts';
import { opposite, type Side } from '../../values/side.ts';

/** 0028a § 25(3), (5): in continuous trading, the price of its first execution. It needs a limit order to face it. */
export function limitOfMarketToLimit(market: Market, { side }: Pick<NewOrder, 'side'>): Price | Rejection {
  const { best, unlimited } = market.side(opposite(side));
  if (best === undefined) {
    return reject(
      'INSUFFICIENT_LIQUIDITY',
      '0028a § 25(5)',
      'A MARKET_TO_LIMIT order needs a limit order on the other side.',
    );
  }
  return (
    (unlimited.first && marketOrderRule(market).meetingPrice(market, { side, price: null }, best.price)) ?? best.price
  );
}

export type Prices = Pick<Order, 'price' | 'stopPrice'>;

/** § 18(3), § 20(1): the prices that each type of order has. */
export const PRICES_OF: Readonly<Record<OrderType, Record<keyof Prices, boolean>>> = {
  LIMIT: { price: true, stopPrice: false },
  MARKET: { price: false, stopPrice: false },
  STOP: { price: false, stopPrice: true },
  ONE_CANCELS_OTHER: { price: true, stopPrice: true },
  STOP_LIMIT: { price: true, stopPrice: true },
  MARKET_TO_LIMIT: { price: false, stopPrice: false },
};

export function checkOrderType(
  market: Market,
  type: OrderType,
  condition: ExecutionCondition | null,
): Rejection | undefined {
  if (market.isCombination && type !== 'LIMIT') {
    return reject(
      'ORDER_TYPE_NOT_ALLOWED',
      '§ 22(2)',
      `${market.id} is a combination and takes LIMIT orders only, not ${type}.`,
    );
  }
  if (PRICES_OF[type].stopPrice && market.product.kind === 'OPTION') {
    return reject('ORDER_TYPE_NOT_ALLOWED', '§ 28(1)', `${market.id} is an option and takes no ${type} orders.`);
  }
  const { orders, rule, matches } = market.rules;
  if (!orders[type]?.includes(condition)) {
    return reject(
      'ORDER_TYPE_NOT_ALLOWED',
      rule,
      `${market.id} takes no ${type} orders ${condition ? `that are ${condition}` : 'without a condition'}.`,
    );
  }
  // The other conditions are about what happens at the instant of entry.
  if (market.phase === 'TRADING' || condition === null || condition === 'ALL_OR_NONE') return undefined;
  return reject(
    'WRONG_PHASE',
    matches ? '§ 27(2)' : '§ 29(2)',
    `${condition} needs the trading phase; it is ${market.phase}.`,
  );
}

/** The prices of a new order, or those of an order once `input` is laid over `current`. */
export function readPrices(
  market: Market,
  { type, side }: { readonly type: OrderType; readonly side: Side },
  input: Partial<Record<keyof Prices, Optional<string>>>,
  current?: Prices,
): Prices | Rejection {
  function read(field: keyof Prices): Price | null | Rejection {
    const text = input[field];
    const isNeeded = PRICES_OF[type][field];
    if (text == null) {
      return (
        current?.[field] ?? (isNeeded ? reject('INVALID_PRICE', '§ 18(3)', `A ${type} order needs a ${field}.`) : null)
      );
    }
    return isNeeded
      ? readLimit(field, text, market)
      : reject('INVALID_PRICE', '§ 18(3)', `A ${type} order has no ${field}.`);
  }
  const price = read('price');
  if (price instanceof Rejection) return price;
  const stopPrice = read('stopPrice');
  if (stopPrice instanceof Rejection) return stopPrice;
  return (
    (type === 'ONE_CANCELS_OTHER' ? checkStopBeyondLimit(side, { price, stopPrice }) : undefined) ?? {
      price,
      stopPrice,
    }
  );
}

/** § 20(1): otherwise the order's own execution would trigger it. */
function checkStopBeyondLimit(side: Side, { price, stopPrice }: Prices): Rejection | undefined {
  if (price === null || stopPrice === null || (side === 'BUY' ? stopPrice > price : stopPrice < price))
    return undefined;
  const message = `The stop ${formatPrice(stopPrice)} must lie ${side === 'BUY' ? 'above' : 'below'} the limit ${formatPrice(price)}.`;
  return reject('INVALID_PRICE', '§ 20(1)', message);
}
