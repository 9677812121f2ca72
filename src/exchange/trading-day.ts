import type { Market } from './book/market.ts';
import { revalueSpreads } from './markets/limit-review.ts';
import { endCall, holdClosingAuction, updatePhases } from './matching/call-auctions.ts';
import { setDeferredCall, setPhase } from './matching/call-stages.ts';
import { endPostTrading, endTradingDay, expireOrders } from './matching/day-end.ts';
import { endQuotesIn } from './matching/quote-life.ts';
import { holdToLimits } from './matching/standing-orders.ts';
import { handleExpiries } from './post-trade/expiry.ts';
import { pendingCallOf } from './records/instrument.ts';
import { endHaltsOfExpired } from './reference/halts.ts';
import { timetableOn, tradingEndOn } from './reference/phases.ts';
import type { State, Timer } from './state/state.ts';
import { TIMES } from './values/hours.ts';
import { dayOf, startOf, type Instant } from './values/time.ts';
import { boundariesOn } from './values/windows.ts';

/** § 19: moves every market through its day. */
export const tradingDay: Timer = {
  deadlines(state: State): Instant[] {
    const boundaries = state.tables.products.values().flatMap((product) => {
      const timetable = timetableOn(state, product, state.today);
      return timetable
        ? TIMES.flatMap((name) => timetable[name] ?? [])
        : boundariesOn(state.today, product.dailyPreTrading);
    });
    const ends = [...state.markets.values()].flatMap(({ instrument: { expiresAt, call } }) => [
      expiresAt,
      call?.endsAt ?? expiresAt,
    ]);
    return [...boundaries, ...ends, ...state.tables.halts.values().flatMap(({ endsAt }) => endsAt ?? [])];
  },

  fire(state: State): void {
    const isMidnight = state.now === startOf(state.today);
    for (const market of state.sortedMarkets()) closeTrading(state, market, isMidnight);
    // Expiry comes before the phases: a contract that ends as trading opens must not open.
    const expiring = state.sortedMarkets().filter(({ instrument }) => instrument.expiresAt <= state.now);
    for (const wave of [expiring.filter((market) => !isShortest(market)), expiring.filter(isShortest)]) {
      for (const market of wave) expireMarket(state, market);
      handleExpiries(
        state,
        wave.map(({ instrument }) => instrument),
      );
    }
    for (const market of state.sortedMarkets()) expireDueOrders(state, market, isMidnight);
    if (isMidnight)
      holdToLimits(
        state,
        state.sortedMarkets().flatMap(({ orders }) => [...orders]),
      );
    else revalueSpreads(state, state.scheduledMarkets);
    updatePhases(state);
    endHaltsOfExpired(state);
    state.tables.halts.review();
    state.tables.dailyVolumes.review();
    state.tables.takenAllocations.review();
  },
};

/** § 6(1): by schedule a month may end with its quarter and year, and a day with its weekend, which cascade into it first. */
function isShortest({ instrument }: Market): boolean {
  return instrument.tenor === 'MONTH' || instrument.tenor === 'DAY';
}

function closeTrading(state: State, market: Market, isMidnight: boolean): void {
  const call = pendingCallOf(market.instrument);
  // 0028a § 26(2): an auction that is still halted or not released at the end of the day has no price.
  if (call && isMidnight) endCall(state, market, call);
  if (market.rules.calls.length > 0 && tradingEndOn(state, market, state.today) === state.now)
    holdClosingAuction(state, market);
}

function expireDueOrders(state: State, market: Market, isMidnight: boolean): void {
  const day = dayOf(state.now - 1);
  // A closing auction that runs late ends the day itself.
  const isClosing = pendingCallOf(market.instrument)?.kind === 'CLOSING';
  if (tradingEndOn(state, market, day) === state.now && !isClosing) endTradingDay(state, market, day);
  if (!isMidnight) return;
  // § 30(3).
  if (market.rules.overnight === 'EXPIRES') expireOrders(state, market, () => true);
  // An order's last day may be one without trading.
  expireOrders(state, market, ({ validUntil }) => validUntil !== null && validUntil < state.today);
  endPostTrading(state, market);
}

/** § 24(4): no order outlives its contract. */
function expireMarket(state: State, market: Market): void {
  expireOrders(state, market, () => true);
  endQuotesIn(state, market);
  setDeferredCall(state, market, null);
  setPhase(state, market, 'EXPIRED');
  state.removeMarket(market);
}
