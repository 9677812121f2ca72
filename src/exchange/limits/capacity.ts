import type { Market } from '../book/market.ts';
import { sideIn, type Order } from '../book/order.ts';
import { MAX_TOTAL_QUANTITY } from '../numbers/quantity.ts';
import { positionOf } from '../positions/position.ts';
import type { Member } from '../reference/members.ts';
import { reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';

/** No price level may outgrow the number that reports it. Stops count with the market orders they may become. */
export function checkLevelCapacity(
  market: Market,
  { side, price, stopPrice, quantity }: Pick<Order, 'side' | 'price' | 'stopPrice' | 'quantity'>,
): Rejection | undefined {
  const bookSide = market.side(side);
  const limited = price === null ? 0 : bookSide.quantityAt(price);
  const unlimited = price === null || stopPrice !== null ? bookSide.quantityAt(null) + market.stops.quantity(side) : 0;
  if (Math.max(limited, unlimited) + quantity <= MAX_TOTAL_QUANTITY) return undefined;
  return reject(
    'INVALID_QUANTITY',
    null,
    `The book would hold more than ${MAX_TOTAL_QUANTITY} contracts at that price.`,
  );
}

/** Nor may a position. */
export function checkPositionCapacity(
  state: State,
  { id }: Member,
  { legs }: Market,
  { side, account }: Pick<Order, 'side' | 'account'>,
  added: number,
): Rejection | undefined {
  const isTooLarge = legs.some(({ market, ratio }) => {
    const legSide = sideIn(ratio, side);
    const held = positionOf(state, { memberId: id, instrumentId: market.id, account })[
      legSide === 'BUY' ? 'long' : 'short'
    ];
    return held + state.openOrders.contracts(id, market, legSide) + added * Math.abs(ratio) > MAX_TOTAL_QUANTITY;
  });
  if (!isTooLarge) return undefined;
  return reject(
    'INVALID_QUANTITY',
    null,
    `With its open orders, the position on ${account} could exceed ${MAX_TOTAL_QUANTITY} contracts.`,
  );
}
