import type { Market } from '../book/market.ts';
import type { Order } from '../records/order.ts';
import type { State } from '../state/state.ts';
import type { Price } from '../values/price.ts';
import { isWithinLimit, opposite } from '../values/side.ts';
import { execute } from './execution.ts';
import { planMatch } from './match.ts';
import { preventSelfMatch } from './self-match.ts';
import { preventBreach } from './standing-orders.ts';

/** 0028a § 26(4): in market balancing, an order that accepts the surplus takes it at the auction's price. */
export function acceptSurplus(state: State, market: Market, order: Order): void {
  const price = market.instrument.call?.price;
  if (price == null || order.validity !== 'ACCEPT_SURPLUS') return;
  const surplus = market.side(opposite(order.side));
  while (order.status === 'OPEN' && surplus.first && accepts(order, price) && accepts(surplus.first, price)) {
    const matchSides = [surplus.first, order].map((each) => ({ market, queues: [[each]], perUnit: 1 }));
    const match = planMatch(matchSides, new Map([[market, price]]));
    if (!preventBreach(state, match) && !preventSelfMatch(state, match)) execute(state, match, 'CALL_AUCTION');
  }
}

function accepts({ side, price: limit }: Order, price: Price): boolean {
  return isWithinLimit(side, price, limit ?? price);
}
