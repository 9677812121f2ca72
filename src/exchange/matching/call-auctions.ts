import type { Market } from '../book/market.ts';
import { findUncrossing, type Uncrossing } from '../book/uncrossing.ts';
import type { Call, CallKind } from '../records/call.ts';
import type { Phase } from '../records/instrument.ts';
import { calledAuction, phaseOf, tradingDayOf } from '../reference/phases.ts';
import type { State } from '../state/state.ts';
import { sortedByRank } from '../values/keys.ts';
import { SIDES } from '../values/side.ts';
import { dayOf } from '../values/time.ts';
import { settleAuctionPrice } from './auction-price.ts';
import { beginCall, newCall, reviewOrders, setPhase, timed } from './call-stages.ts';
import { processIncoming } from './continuous.ts';
import { isInDynamicCorridor, isInStaticCorridor } from './corridors.ts';
import { endTradingDay, holdOvernight } from './day-end.ts';
import { executeUncrossing } from './execution.ts';
import { acceptSurplus } from './market-balancing.ts';
import { deleteOrder, takeLimit } from './order-life.ts';
import { keepOrDelete } from './standing-orders.ts';

/** Takes a market to where the timetable, halts and the clock now have it. */
function followCalls(state: State, market: Market): void {
  const due = phaseOf(state, market);
  const { call } = market.instrument;
  const called = calledAuction(state, market, due);
  if (called !== undefined) keepCalling(state, market, due, called);
  else if (call === null) moveOn(state, market, due);
  else if (due === 'HALTED' || (due !== 'TRADING' && call.kind !== 'CLOSING')) endCall(state, market, call);
  else if (call.stage === 'CALL' || (call.endsAt !== null && call.endsAt <= state.now)) endStage(state, market, call);
}

/** An auction that the timetable calls takes over from one that is running late. */
function keepCalling(state: State, market: Market, due: Phase, called: CallKind): void {
  const { call } = market.instrument;
  const goesOn = call?.stage === 'CALL' && (call.kind === called || called === 'REOPENING');
  if (!goesOn) beginCall(state, market, due, newCall(called));
  else if (market.phase !== due) setPhase(state, market, due, call);
}

/** Trading begins with an auction even if there was no time for a call. */
function moveOn(state: State, market: Market, due: Phase): void {
  if (due === market.phase) return;
  const kind = market.phase === 'HALTED' ? 'REOPENING' : 'OPENING';
  if (due === 'TRADING' && market.rules.matches) holdAtOnce(state, market, kind);
  else setPhase(state, market, due);
}

function holdAtOnce(state: State, market: Market, kind: CallKind): void {
  if (!market.rules.calls.includes(kind)) {
    setPhase(state, market, 'TRADING');
    executeUncrossing(state, market, settleAuctionPrice(state, market));
    state.toMatch.add(market);
    return;
  }
  const call = newCall(kind);
  beginCall(state, market, 'AUCTION_CALL', call);
  endStage(state, market, call);
}

/** 0028a § 27(4), § 34(4): at the end of trading. Where trading opens with a call, it always closes with an auction. */
export function holdClosingAuction(state: State, market: Market): void {
  const { call } = market.instrument;
  if (call?.kind === 'CLOSING') endStage(state, market, call);
  else if (market.rules.calls.includes('OPENING') && market.phase !== 'HALTED') holdAtOnce(state, market, 'CLOSING');
}

/** 0028a § 26(1)-(2): the next extension that the book calls for, or else the price. */
function endStage(state: State, market: Market, call: Call): void {
  if (call.stage === 'MARKET_BALANCING') {
    endCall(state, market, call);
    return;
  }
  const uncrossing = settleAuctionPrice(state, market);
  const extension = extensionOf(state, market, call, uncrossing);
  if (extension) setPhase(state, market, 'AUCTION_CALL', extension);
  else concludeCall(state, market, call, uncrossing);
}

function extensionOf(state: State, market: Market, call: Call, uncrossing: Uncrossing | undefined): Call | undefined {
  const { marketOrderInterruptionSeconds, priceCorridors } = market.product;
  if (call.stage === 'CALL' && marketOrderInterruptionSeconds !== null && !servesMarketOrders(market, uncrossing)) {
    return timed(state, call, 'MARKET_ORDER_INTERRUPTION', marketOrderInterruptionSeconds);
  }
  if (uncrossing === undefined || priceCorridors === null) return undefined;
  if (call.stage === 'VOLATILITY_INTERRUPTION') {
    const isInside = isInStaticCorridor(market, uncrossing.price, 'staticPercent');
    return isInside ? undefined : { ...call, stage: 'AWAITING_RELEASE', endsAt: null };
  }
  if (isInDynamicCorridor(market, uncrossing.price)) return undefined;
  return timed(state, call, 'VOLATILITY_INTERRUPTION', priceCorridors.interruptionSeconds);
}

function servesMarketOrders(market: Market, uncrossing: Uncrossing | undefined): boolean {
  return SIDES.every((side) => market.side(side).unlimited.quantity <= (uncrossing?.quantity ?? 0));
}

/** 0028a § 26(1): a market order interruption ends as soon as all market orders can be executed. */
export function endInterruptionIfServed(state: State, market: Market): void {
  const { call } = market.instrument;
  if (call?.stage === 'MARKET_ORDER_INTERRUPTION' && servesMarketOrders(market, findUncrossing(market))) {
    endStage(state, market, call);
  }
}

/** 0028a § 26(3)-(4), § 28. */
export function concludeCall(state: State, market: Market, call: Call, uncrossing: Uncrossing | undefined): void {
  executeUncrossing(state, market, uncrossing);
  if (uncrossing) market.instrument.secondReferencePrice = uncrossing.price;
  limitMarketToLimitOrders(state, market, uncrossing);
  const seconds = market.product.marketBalancingSeconds;
  if (uncrossing === undefined || uncrossing.surplus === 0 || seconds === null) {
    endCall(state, market, call);
    return;
  }
  const balancing = { ...timed(state, call, 'MARKET_BALANCING', seconds), price: uncrossing.price };
  setPhase(state, market, 'MARKET_BALANCING', balancing);
  for (const order of sortedByRank(market.orders)) acceptSurplus(state, market, order);
}

/** 0028a § 25(5): what is left of one takes the auction's price as its limit. Without a price it can have none. */
function limitMarketToLimitOrders(state: State, market: Market, uncrossing: Uncrossing | undefined): void {
  const waiting = SIDES.flatMap((side) => [...market.side(side).unlimited]);
  for (const order of waiting.filter(({ type }) => type === 'MARKET_TO_LIMIT')) {
    if (uncrossing === undefined) deleteOrder(state, order, 'EXECUTION_CONDITION');
    else {
      takeLimit(state, market, order, uncrossing.price);
      market.rest(order);
      keepOrDelete(state, 'TRIGGERED_STOP', order);
    }
  }
}

/** Ends the auction, with or without a price. Stops that were triggered meanwhile now come in. */
export function endCall(state: State, market: Market, { kind }: Call): void {
  const due = phaseOf(state, market);
  setPhase(state, market, due);
  const day = dayOf(state.now - 1);
  if (kind === 'CLOSING' && tradingDayOf(state, market) > day) endTradingDay(state, market, day);
  // One of them may interrupt trading again, and that call takes in the others.
  for (const order of reviewOrders(state, market)) if (order.isSetAside) processIncoming(state, market, order);
  state.toMatch.add(market);
}

/** § 19(3): trading begins with an auction, in the single contracts first. Paths that cross are left to `runUntilQuiet`. */
export function updatePhases(state: State): void {
  for (const market of state.sortedMarkets()) {
    const before = market.phase;
    followCalls(state, market);
    if (market.phase === 'CLOSED' && before !== 'CLOSED') holdOvernight(state, market);
  }
}
