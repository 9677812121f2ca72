import type { Market } from '../book/market.ts';
import { findUncrossing } from '../book/uncrossing.ts';
import { invariant, present } from '../invariant.ts';
import type { State } from '../state/state.ts';
import { execute } from './execution.ts';

/** § 25(1), (4): everything executable trades at one price, each side in its order of priority. */
export function holdAuction(state: State, market: Market): void {
  const uncrossing = findUncrossing(market);
  if (uncrossing === undefined) return;
  let executed = 0;
  while (executed < uncrossing.quantity) {
    const buy = present(market.bids.best?.first, 'a bid to execute');
    const sell = present(market.asks.best?.first, 'an ask to execute');
    executed += execute(state, market, buy, sell, uncrossing.price, 'CALL_AUCTION');
  }
  invariant(executed === uncrossing.quantity, 'an auction executes what it indicated');
}
