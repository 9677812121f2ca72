import type { Market } from '../book/market.ts';
import { SIDES } from '../book/order.ts';
import type { Uncrossing } from '../book/uncrossing.ts';
import { priceLegs } from '../combinations/leg-prices.ts';
import { invariant, present } from '../invariant.ts';
import type { State } from '../state/state.ts';
import { determinePrice, execute } from './execution.ts';
import { planMatch } from './match.ts';

/** § 25(1), (4), (5): everything executable trades at one price, each side in its order of priority. */
export function holdAuction(state: State, market: Market, uncrossing: Uncrossing | undefined): void {
  if (uncrossing === undefined) return;
  // 0028a § 40(1): limit orders that could have traded set the price, even if market orders get there first.
  if (market.rules.marketOrders === 'NEAR_LAST_PRICE' && market.limitsCross)
    determinePrice(state, market, uncrossing.price);
  const legPrices = present(priceLegs([{ market, side: 'BUY', price: uncrossing.price }]), 'a price for each leg');
  let executed = 0;
  while (executed < uncrossing.quantity) {
    const firstOrders = SIDES.map((side) => present(market.side(side).first, 'an order to execute'));
    const match = planMatch(
      firstOrders.map((order) => ({ market, queues: [[order]], perUnit: 1 })),
      legPrices,
    );
    execute(state, match, 'CALL_AUCTION');
    executed += present(match.allocations[0], 'an allocation').quantity;
  }
  invariant(executed === uncrossing.quantity, 'an auction executes what it indicated');
}
