import type { Market } from '../book/market.ts';
import { findUncrossing } from '../book/uncrossing.ts';
import { succeedingCall, type Call } from '../records/call.ts';
import { pendingCallOf, type Phase } from '../records/instrument.ts';
import type { Product } from '../records/product.ts';
import { closesWithAuction, scheduledAuction, timetableOn, tradingEndOn } from '../reference/phases.ts';
import type { State } from '../state/state.ts';
import { holdAuction, holdClosingAuction, needsRelease } from './call-auctions.ts';
import { beginCall, setDeferredCall, setPhase } from './call-stages.ts';
import { endTradingDay } from './day-end.ts';

const MID_DAY: readonly Phase[] = ['TRADING', 'AUCTION_CALL', 'HALTED'];

/** Gives a product's markets its new terms, so that neither new hours nor new corridors skip what today still owes. */
export function adoptTerms(state: State, markets: readonly Market[], product: Product): void {
  const before = markets.map((market) => ({ market, ...aheadToday(state, market) }));
  for (const market of markets.filter((each) => each.product.id === product.id)) {
    if (JSON.stringify(market.product.priceCorridors) !== JSON.stringify(product.priceCorridors))
      keepNeedOfRelease(state, market);
    market.product = product;
  }
  for (const { market, ...had } of before) {
    const has = aheadToday(state, market);
    const isMidDay = market.instrument.call !== null || MID_DAY.includes(market.phase);
    if (has.end) putOffClosing(state, market);
    if (had.end && !has.end) endEarly(state, market, isMidDay && (had.closing || closesWithAuction(market)));
    else if (had.intraday && has.intraday === false && isMidDay) holdPassedIntraday(state, market);
  }
}

/** What is still to come. `intraday` is undefined on a day without such an auction. */
function aheadToday(state: State, market: Market) {
  const end = (tradingEndOn(state, market, state.today) ?? state.now) > state.now;
  const intradayAuction = timetableOn(state, market.product, state.today)?.intradayAuction;
  return {
    end,
    closing: end && closesWithAuction(market),
    intraday: intradayAuction === undefined ? undefined : intradayAuction > state.now,
  };
}

/** 0028a § 26(2): an interruption whose price lies outside the static corridor is not ended by moving the corridor. */
function keepNeedOfRelease(state: State, market: Market): void {
  const call = pendingCallOf(market.instrument);
  if (call === null || call.stage === 'AWAITING_RELEASE' || call.stage === 'MARKET_BALANCING') return;
  if (!needsRelease(market, call, findUncrossing(market))) return;
  const kept: Call = { ...call, takenOver: 'AWAITING_RELEASE' };
  if (market.instrument.call === null) setDeferredCall(state, market, kept);
  else setPhase(state, market, market.phase, kept);
}

/** Where the closing auction now comes later, the orders for it wait, and the call under way only reopens trading. */
function putOffClosing(state: State, market: Market): void {
  const call = pendingCallOf(market.instrument);
  if (call?.kind !== 'CLOSING' || call.stage === 'MARKET_BALANCING') return;
  if (!closesWithAuction(market) || scheduledAuction(state, market) === 'CLOSING') return;
  const reopening = succeedingCall('REOPENING', { ...call, kind: 'REOPENING' });
  if (market.instrument.call === null) setDeferredCall(state, market, reopening);
  else beginCall(state, market, market.phase, reopening);
}

/** 0028a § 27(4): a closing auction ends the day itself, once it has its price. */
function endEarly(state: State, market: Market, hasAuction: boolean): void {
  if (market.instrument.call?.kind === 'CLOSING') holdClosingAuction(state, market);
  else if (hasAuction) holdAuction(state, market, 'CLOSING');
  else endTradingDay(state, market);
}

/** 0028a § 24(2): moved into the past, it is held now, unless its own call or the closing one is about to do so. */
function holdPassedIntraday(state: State, market: Market): void {
  const isCalled =
    pendingCallOf(market.instrument)?.kind === 'INTRADAY' || scheduledAuction(state, market) === 'CLOSING';
  if (!isCalled) holdAuction(state, market, 'INTRADAY');
}
