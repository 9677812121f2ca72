import { forgetPricesOfDay } from '../accounts/last-prices.ts';
import type { Market } from '../book/market.ts';
import { endsWith, type Order } from '../records/order.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { expireOrder, setAside } from './order-life.ts';
import { endQuotesIn } from './quote-life.ts';

/** § 20(4), § 21(5): day orders and quotes end with the trading phase, and so do orders whose last day this is. */
export function endTradingDay(state: State, market: Market, day = state.today): void {
  const { quotesOutlastTrading } = market.rules;
  const stays = ({ isQuote }: Order): boolean => isQuote && quotesOutlastTrading;
  // 0028a § 42(1), 2013 § 38(1): a held order had this trading phase in which to be released.
  expireOrders(state, market, (order) => (endsWith(day, order) && !stays(order)) || isHeld(market, order));
  if (!quotesOutlastTrading) endQuotesIn(state, market);
  forgetPricesOfDay(state, market);
}

/**
 * 0028a § 42, 2013 § 38: after post-trading, quotes in option combinations are deleted, and combined orders are out of
 * trading until their member releases them.
 */
export function endPostTrading(state: State, market: Market): void {
  if (market.rules.quotesOutlastTrading) {
    expireOrders(state, market, ({ isQuote }) => isQuote);
    endQuotesIn(state, market);
  }
  if (market.rules.overnight !== 'IS_HELD') return;
  for (const order of sortedById(market.orders)) if (!order.isSetAside) setAside(state, market, order);
}

export function isHeld({ rules }: Market, { isSetAside }: Order): boolean {
  return isSetAside && rules.overnight === 'IS_HELD';
}

export function expireOrders(state: State, market: Market, isDue: (order: Order) => boolean): void {
  for (const order of sortedById([...market.orders].filter(isDue))) expireOrder(state, market, order);
}
