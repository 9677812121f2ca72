import type { Market } from '../book/market.ts';
import { oldestFirst } from '../book/open-orders.ts';
import type { Order } from '../book/order.ts';
import { scheduledPhase, sessionOn, type Phase } from '../calendar/phases.ts';
import { dayOf, startOf, type Instant } from '../calendar/time.ts';
import type { Timer } from '../schedule.ts';
import type { State } from '../state/state.ts';
import { holdAuction } from './opening-auction.ts';
import { expireOrder } from './order-life.ts';
import { endsWith } from './validity.ts';

/** § 19: moves every market through its day. */
export const tradingDay: Timer = {
  deadlines(state: State): Instant[] {
    const boundaries = state.tables.products.values().flatMap((product) => {
      const session = sessionOn(state, product, state.today);
      return session ? [session.preTrading, session.trading, session.postTrading, session.closed] : [];
    });
    return [...boundaries, ...[...state.markets.values()].map(({ instrument }) => instrument.expiresAt)];
  },

  fire(state: State): void {
    // Expiry comes first: a contract that ends as trading opens must not open.
    for (const market of state.sortedMarkets())
      if (market.instrument.expiresAt <= state.now) expireMarket(state, market);
    const markets = state.sortedMarkets();
    for (const market of markets) expireDueOrders(state, market);
    updatePhases(state, markets);
  },
};

/** § 19(3): trading begins with the opening auction. */
export function updatePhases(state: State, markets: readonly Market[]): void {
  for (const market of markets) {
    const phase = scheduledPhase(state, market.product, state.now);
    if (phase === market.phase) continue;
    setPhase(state, market, phase);
    if (phase === 'TRADING') holdAuction(state, market);
  }
}

/** § 20(4): day orders end with the trading phase, and so do orders whose last day this is. */
export function endTradingDay(state: State, market: Market, day = state.today): void {
  expireOrders(state, market, (order) => endsWith(day, order));
}

function expireDueOrders(state: State, market: Market): void {
  const isMidnight = state.now === startOf(state.today);
  if (market.product.hours === null) {
    if (isMidnight) endTradingDay(state, market, dayOf(state.now - 1));
  } else if (state.now === sessionOn(state, market.product, state.today)?.postTrading) {
    endTradingDay(state, market);
  } else if (isMidnight) {
    // An order's last day may be one without trading.
    expireOrders(state, market, ({ validUntil }) => validUntil !== null && validUntil < state.today);
  }
}

/** § 24(4): no order outlives its contract. */
function expireMarket(state: State, market: Market): void {
  expireOrders(state, market, () => true);
  setPhase(state, market, 'EXPIRED');
  state.markets.delete(market.id);
  state.tables.positions.review();
}

function expireOrders(state: State, market: Market, isDue: (order: Order) => boolean): void {
  for (const order of oldestFirst([...market.orders].filter(isDue))) expireOrder(state, market, order);
}

function setPhase(state: State, { instrument }: Market, phase: Phase): void {
  instrument.phase = phase;
  state.tables.instruments.save(instrument);
  state.journal.record({ kind: 'PhaseChanged', instrumentId: instrument.id, phase });
}
