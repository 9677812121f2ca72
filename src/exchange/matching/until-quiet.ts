import type { Market } from '../book/market.ts';
import type { State } from '../state/state.ts';
import { sortedByRank } from '../values/keys.ts';
import { opposite, sideIn, SIDES, type Side } from '../values/side.ts';
import { endInterruptionIfServed } from './call-auctions.ts';
import { stopOrdersAtLimit } from './cash-limit-stop.ts';
import { processIncoming, takeAll, tryMarketOrders } from './continuous.ts';
import { mayBeWithin } from './liquidity.ts';
import { triggerOrder } from './order-life.ts';
import { pathsOf } from './paths.ts';
import { keepOrDelete } from './standing-orders.ts';

/**
 * Runs all that a change has set off, until nothing more can trade. It follows every instruction, so
 * between two of them no order, path or triggered stop is left that could.
 */
export function runUntilQuiet(state: State): void {
  stopOrdersAtLimit(state);
  tryRestingOrders(state);
  // § 28(1): stops are converted in the order of their entry, and executed in the order of their conversion.
  while (state.triggered.length > 0) {
    const wave = sortedByRank(state.triggered.splice(0).filter(({ status }) => status === 'OPEN'));
    for (const order of wave) triggerOrder(state, order);
    for (const order of wave) {
      if (keepOrDelete(state, 'TRIGGERED_STOP', order)) processIncoming(state, state.market(order.instrumentId), order);
      tryRestingOrders(state);
    }
  }
}

interface BookSideOf {
  readonly market: Market;
  readonly side: Side;
}

function tryRestingOrders(state: State): void {
  // A book that changes again is added again, and the loop comes back to it.
  for (const changed of state.toMatch) {
    state.toMatch.delete(changed);
    if (changed.instrument.call) endInterruptionIfServed(state, changed);
    if (changed.phase !== 'TRADING' || !changed.rules.matches) continue;
    for (const { market, side } of oldestFirst(mayTradeNow(changed))) {
      const { best } = market.side(side);
      if (!market.isCombination) tryMarketOrders(state, market, side);
      else if (best) takeAll(state, market, best, best.price);
    }
  }
}

/** Waiting market orders that a change in this book may reach, and combined orders in a path that it has crossed. */
function mayTradeNow(changed: Market): BookSideOf[] {
  const found: BookSideOf[] = [];
  const addWaiting = (market: Market, side: Side): void => {
    if (market.phase === 'TRADING' && market.side(side).unlimited.first) found.push({ market, side });
  };
  // Combined orders cross while their legs have no price. Once they have, the later of two counts as incoming.
  for (const market of [changed, ...changed.combinations]) {
    if (!market.isCombination || market.phase !== 'TRADING' || !market.limitsCross) continue;
    found.push({ market, side: rankOf(market, 'BUY') > rankOf(market, 'SELL') ? 'BUY' : 'SELL' });
  }
  for (const side of SIDES) {
    addWaiting(changed, side);
    for (const path of pathsOf(changed)) {
      const { best } = changed.side(side);
      if (best === undefined) break;
      const others = path.steps.map(({ market, quantity }) => ({ market, side: opposite(sideIn(quantity, side)) }));
      for (const other of others) addWaiting(other.market, other.side);
      // Nobody is incoming here. The combined order counts as such, so that single contracts keep their prices.
      // Each gets its turn, since leg prices that must be rounded for one taker may be exact for another.
      if (mayBeWithin(side, path, best.price))
        found.push(...[{ market: changed, side }, ...others].filter(({ market }) => market.isCombination));
    }
  }
  return found;
}

function rankOf(market: Market, side: Side): number {
  return market.side(side).first?.rank ?? 0;
}

function oldestFirst(sides: BookSideOf[]): BookSideOf[] {
  if (sides.length < 2) return sides;
  const byRank = new Map(sides.map((each) => [rankOf(each.market, each.side), each]));
  return [...byRank].sort(([one], [other]) => one - other).map(([, each]) => each);
}
