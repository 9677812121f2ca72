import type { Market } from '../book/market.ts';
import { findUncrossing, type Uncrossing } from '../book/uncrossing.ts';
import { interruptionIn, succeedingCall, type Call, type CallKind } from '../records/call.ts';
import { pendingCallOf, type Phase } from '../records/instrument.ts';
import { interruptionOf } from '../reference/halts.ts';
import { calledAuction, closesWithAuction, phaseOf, scheduledAuction, tradingDayOf } from '../reference/phases.ts';
import type { State } from '../state/state.ts';
import { sortedByRank } from '../values/keys.ts';
import { SIDES } from '../values/side.ts';
import { dayOf } from '../values/time.ts';
import { settleAuctionPrice } from './auction-price.ts';
import { beginCall, newCall, reviewOrders, setDeferredCall, setPhase, timed } from './call-stages.ts';
import { processIncoming } from './continuous.ts';
import { isInDynamicCorridor, isInStaticCorridor } from './corridors.ts';
import { endPostTrading, endTradingDay } from './day-end.ts';
import { executeUncrossing } from './execution.ts';
import { acceptSurplus } from './market-balancing.ts';
import { deleteOrder, takeLimit } from './order-life.ts';
import { holdReopenedToLimits, keepOrDelete } from './standing-orders.ts';

/** Takes a market to where the timetable, halts and the clock now have it. */
function followCalls(state: State, market: Market): void {
  const due = phaseOf(state, market);
  const { call } = market.instrument;
  const called = calledAuction(state, market, due);
  if (due === 'HALTED') deferAuctions(state, market, due);
  else if (called !== undefined) keepCalling(state, market, due, called);
  else if (pendingCallOf(market.instrument)?.kind === 'CLOSING') closeLate(state, market);
  else if (call === null) moveOn(state, market, due);
  else if (due !== 'TRADING') deferAuctions(state, market, due);
  else endStageIfDue(state, market, call);
}

/** For a market that has just been listed. */
export function enterFirstPhase(state: State, market: Market): void {
  const due = phaseOf(state, market);
  const called = calledAuction(state, market, due);
  setPhase(state, market, due, called ? newCall(called) : null);
  if (due === 'HALTED') deferAuctions(state, market, due);
}

/** § 14(1): an auction that cannot be held now waits, be it under way or called by the timetable meanwhile. */
function deferAuctions(state: State, market: Market, due: Phase): void {
  const { call } = market.instrument;
  if (call?.stage === 'MARKET_BALANCING') endCall(state, market, call);
  else if (call !== null) {
    setDeferredCall(state, market, succeedingCall(call.kind, call));
    setPhase(state, market, due);
    reviewOrders(state, market);
  } else if (market.phase !== due) setPhase(state, market, due);
  const missed = scheduledAuction(state, market);
  const { deferredCall } = market.instrument;
  if (missed && missed !== deferredCall?.kind) setDeferredCall(state, market, succeedingCall(missed, deferredCall));
}

/** An auction that the timetable calls takes over from one that is running late. */
function keepCalling(state: State, market: Market, due: Phase, called: CallKind): void {
  const { call } = market.instrument;
  const goesOn = call?.stage === 'CALL' && (call.kind === called || called === 'REOPENING');
  if (!goesOn) beginCall(state, market, due, succeedingCall(called, pendingCallOf(market.instrument)));
  else if (market.phase !== due) setPhase(state, market, due, call);
}

/** A closing auction outlasts the trading phase. */
function closeLate(state: State, market: Market): void {
  const { call } = market.instrument;
  if (call === null) holdAuction(state, market, 'CLOSING');
  else endStageIfDue(state, market, call);
}

/** Trading begins with an auction even if there was no time for a call. */
function moveOn(state: State, market: Market, due: Phase): void {
  if (due === market.phase) return;
  const kind = market.phase === 'HALTED' ? 'REOPENING' : 'OPENING';
  if (due !== 'TRADING' || !market.rules.matches) setPhase(state, market, due);
  else if (market.rules.calls.includes(kind)) holdAuction(state, market, kind);
  else {
    if (market.instrument.deferredCall) setDeferredCall(state, market, null);
    setPhase(state, market, 'TRADING');
    executeUncrossing(state, market, settleAuctionPrice(state, market));
    state.toMatch.add(market);
  }
}

/** Holds an auction without time for a call, or owes it until the halt is lifted. */
export function holdAuction(state: State, market: Market, kind: CallKind): void {
  const call = succeedingCall(kind, pendingCallOf(market.instrument));
  if (phaseOf(state, market) === 'HALTED') {
    setDeferredCall(state, market, call);
    return;
  }
  beginCall(state, market, 'AUCTION_CALL', call);
  endStageIfDue(state, market, call);
}

/** 0028a § 27(4), § 34(4): at the end of trading. Where trading opens with a call, it always closes with an auction. */
export function holdClosingAuction(state: State, market: Market): void {
  const { call } = market.instrument;
  if (call?.kind === 'CLOSING') endStageIfDue(state, market, call);
  else if (closesWithAuction(market)) holdAuction(state, market, 'CLOSING');
}

/** After a halt, a call lasts at least until the announced resumption. */
function endStageIfDue(state: State, market: Market, call: Call): void {
  const isDue = call.stage === 'CALL' ? !interruptionOf(state, market) : (call.endsAt ?? Infinity) <= state.now;
  if (isDue) endStage(state, market, call);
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
  const isOutside = uncrossing !== undefined && !isInDynamicCorridor(market, uncrossing.price);
  if (isOutside && priceCorridors !== null && call.stage !== 'VOLATILITY_INTERRUPTION') {
    return timed(state, call, 'VOLATILITY_INTERRUPTION', priceCorridors.interruptionSeconds);
  }
  return needsRelease(market, call, uncrossing) ? { ...call, stage: 'AWAITING_RELEASE', endsAt: null } : undefined;
}

/** 0028a § 26(2): an interruption ends outside the static corridor, or once it has, only on the Management Board's order. */
export function needsRelease(market: Market, call: Call, uncrossing: Uncrossing | undefined): boolean {
  const interruption = interruptionIn(call);
  if (interruption !== 'VOLATILITY_INTERRUPTION') return interruption === 'AWAITING_RELEASE';
  return uncrossing !== undefined && !isInStaticCorridor(market, uncrossing.price, 'staticPercent');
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
  setDeferredCall(state, market, null);
  setPhase(state, market, phaseOf(state, market));
  const day = dayOf(state.now - 1);
  if (kind === 'CLOSING' && tradingDayOf(state, market) > day) endTradingDay(state, market, day);
  // One of them may interrupt trading again, and that call takes in the others.
  for (const order of reviewOrders(state, market)) if (order.isSetAside) processIncoming(state, market, order);
  state.toMatch.add(market);
}

/** § 19(3): trading begins with an auction, in the single contracts first. Paths that cross are left to `runUntilQuiet`. */
export function updatePhases(state: State): void {
  holdReopenedToLimits(state);
  for (const market of state.sortedMarkets()) {
    const before = market.phase;
    followCalls(state, market);
    if (market.phase === 'CLOSED' && before !== 'CLOSED') endPostTrading(state, market);
  }
}
