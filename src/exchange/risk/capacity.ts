import { positionOf } from '../accounts/ledger.ts';
import type { Market } from '../book/market.ts';
import type { Member } from '../records/member.ts';
import type { Order } from '../records/order.ts';
import type { State } from '../state/state.ts';
import { MAX_TOTAL_QUANTITY } from '../values/quantity.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { sideIn } from '../values/side.ts';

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
