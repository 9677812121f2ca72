import type { Market } from '../book/market.ts';
import { expireOrder } from '../book/order-life.ts';
import type { Order } from '../book/order.ts';
import { phaseOf, sessionOn, tradingEndOn, type Phase } from '../calendar/phases.ts';
import { dayOf, startOf, type Instant } from '../calendar/time.ts';
import { boundariesOn } from '../calendar/windows.ts';
import { holdAuction } from '../matching/auction.ts';
import { handleExpiry } from '../positions/expiry.ts';
import { endQuotesIn } from '../quotes/quote.ts';
import type { Timer } from '../schedule.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../state/table.ts';
import { endsWith } from './validity.ts';

/** § 19: moves every market through its day. */
export const tradingDay: Timer = {
  deadlines(state: State): Instant[] {
    const boundaries = state.tables.products.values().flatMap((product) => {
      const session = sessionOn(state, product, state.today);
      return session
        ? [session.preTrading, session.trading, session.postTrading, session.closed]
        : boundariesOn(state.today, product.dailyPreTrading);
    });
    const expiries = [...state.markets.values()].map(({ instrument }) => instrument.expiresAt);
    return [...boundaries, ...expiries, ...state.tables.halts.values().flatMap(({ endsAt }) => endsAt ?? [])];
  },

  fire(state: State): void {
    // Expiry comes first: a contract that ends as trading opens must not open.
    const expiring = state.sortedMarkets().filter(({ instrument }) => instrument.expiresAt <= state.now);
    for (const wave of [expiring.filter((market) => !isShortest(market)), expiring.filter(isShortest)]) {
      for (const market of wave) expireMarket(state, market);
      for (const { instrument } of wave) handleExpiry(state, instrument);
    }
    for (const market of state.sortedMarkets()) expireDueOrders(state, market);
    updatePhases(state);
    state.tables.halts.review();
    state.tables.dailyVolumes.review();
  },
};

/** § 6(1): by schedule a month may end with its quarter and year, and a day with its weekend, which cascade into it first. */
function isShortest({ instrument }: Market): boolean {
  return instrument.tenor === 'MONTH' || instrument.tenor === 'DAY';
}

/** § 19(3): trading begins with an auction, in the single contracts first. Paths that cross are left to `settle`. */
export function updatePhases(state: State): void {
  for (const market of state.sortedMarkets()) {
    const phase = phaseOf(state, market);
    if (phase === market.phase) continue;
    setPhase(state, market, phase);
    if (phase !== 'TRADING' || !market.rules.matches) continue;
    holdAuction(state, market);
    state.unsettled.add(market);
  }
}

/** § 20(4), § 21(5): day orders and quotes end with the trading phase, and so do orders whose last day this is. */
export function endTradingDay(state: State, market: Market, day = state.today): void {
  expireOrders(state, market, (order) => endsWith(day, order));
  endQuotesIn(state, market);
}

function expireDueOrders(state: State, market: Market): void {
  const day = dayOf(state.now - 1);
  if (tradingEndOn(state, market, day) === state.now) endTradingDay(state, market, day);
  if (state.now !== startOf(state.today)) return;
  // § 30(3): where orders are aggressed, no combined order outlives the calendar day.
  if (market.isCombination && !market.rules.matches) expireOrders(state, market, () => true);
  // An order's last day may be one without trading.
  expireOrders(state, market, ({ validUntil }) => validUntil !== null && validUntil < state.today);
}

/** § 24(4): no order outlives its contract. */
function expireMarket(state: State, market: Market): void {
  expireOrders(state, market, () => true);
  endQuotesIn(state, market);
  setPhase(state, market, 'EXPIRED');
  state.removeMarket(market);
}

function expireOrders(state: State, market: Market, isDue: (order: Order) => boolean): void {
  for (const order of sortedById([...market.orders].filter(isDue))) expireOrder(state, market, order);
}

function setPhase(state: State, { instrument }: Market, phase: Phase): void {
  instrument.phase = phase;
  state.tables.instruments.save(instrument);
  state.journal.record({ kind: 'PhaseChanged', instrumentId: instrument.id, phase });
}
