import type { Market } from '../book/market.ts';
import { isWithinLimit, opposite, type Order } from '../book/order.ts';
import type { State } from '../state/state.ts';
import { execute } from './execution.ts';
import { deleteOrder } from './order-life.ts';

/** § 25(2): an incoming order trades as far as it can, and what is left rests unless it is restricted. */
export function processIncoming(state: State, market: Market, incoming: Order): void {
  if (market.phase === 'TRADING') match(state, market, incoming);
  if (incoming.status !== 'OPEN') return;
  if (incoming.condition === 'IMMEDIATE_OR_CANCEL') deleteOrder(state, incoming, 'EXECUTION_CONDITION');
  else market.rest(incoming);
}

/** § 25(4), § 27(1): best price first, then earliest, each at the resting order's price. */
function match(state: State, market: Market, incoming: Order): void {
  const otherSide = market.side(opposite(incoming.side));
  while (incoming.status === 'OPEN') {
    const resting = otherSide.best?.first;
    if (resting === undefined || !isWithinLimit(incoming.side, resting.price, incoming.price)) return;
    execute(state, market, resting, incoming, resting.price, 'ORDER_BOOK');
  }
}
