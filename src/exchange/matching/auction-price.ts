import { priceLegs } from '../book/leg-prices.ts';
import type { Market } from '../book/market.ts';
import { findUncrossing, queuesInAuction, type Uncrossing } from '../book/uncrossing.ts';
import { openQuantity } from '../records/order.ts';
import type { State } from '../state/state.ts';
import { present } from '../values/invariant.ts';
import { SIDES, type Side } from '../values/side.ts';
import { stopOrdersAtLimit } from './cash-limit-stop.ts';
import type { OrderShare } from './match.ts';
import { preventBreach } from './standing-orders.ts';

/** The price of an auction that is about to be held. Orders that may not trade at it are deleted, and count for nothing. */
export function settleAuctionPrice(state: State, market: Market): Uncrossing | undefined {
  stopOrdersAtLimit(state);
  for (;;) {
    const uncrossing = findUncrossing(market);
    if (uncrossing === undefined) return undefined;
    const legPrices = present(priceLegs([{ market, side: 'BUY', price: uncrossing.price }]), 'a price for each leg');
    const shares = SIDES.flatMap((side) => [...sharesOf(market, side, uncrossing)]);
    if (!preventBreach(state, { shares, legPrices })) return uncrossing;
  }
}

function* sharesOf(market: Market, side: Side, { price, quantity: executed }: Uncrossing): Generator<OrderShare> {
  let left = executed;
  for (const queue of queuesInAuction(market, side, price)) {
    for (const order of queue) {
      const quantity = Math.min(left, openQuantity(order));
      yield { market, order, quantity };
      if ((left -= quantity) === 0) return;
    }
  }
}
