import type { Market } from '../book/market.ts';
import { isWithinLimit, opposite, type Order } from '../book/order.ts';
import { execute } from '../matching/execution.ts';
import { planMatch } from '../matching/match.ts';
import { preventSelfMatch } from '../matching/self-match.ts';
import type { Price } from '../numbers/price.ts';
import type { State } from '../state/state.ts';

/** 0028a § 26(4): in market balancing, an order that accepts the surplus takes it at the auction's price. */
export function acceptSurplus(state: State, market: Market, order: Order): void {
  const price = market.instrument.call?.price;
  if (price == null || order.validity !== 'ACCEPT_SURPLUS') return;
  const surplus = market.side(opposite(order.side));
  while (order.status === 'OPEN' && surplus.first && accepts(order, price) && accepts(surplus.first, price)) {
    const participants = [surplus.first, order].map((each) => ({ market, queues: [[each]], perUnit: 1 }));
    const match = planMatch(participants, new Map([[market, price]]));
    if (!preventSelfMatch(state, match)) execute(state, match, 'CALL_AUCTION');
  }
}

function accepts({ side, price: limit }: Order, price: Price): boolean {
  return isWithinLimit(side, price, limit ?? price);
}
