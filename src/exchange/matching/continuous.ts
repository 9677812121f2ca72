import { marketOrderRule, type Evidence } from '../book/market-orders.ts';
import type { Market } from '../book/market.ts';
import type { Queue } from '../book/queue.ts';
import { admits } from '../records/call.ts';
import { openQuantity, type Order } from '../records/order.ts';
import type { State } from '../state/state.ts';
import { invariant } from '../values/invariant.ts';
import type { Price } from '../values/price.ts';
import { opposite, type Side } from '../values/side.ts';
import { interruptsTrading } from './corridors.ts';
import { execute, type Determined } from './execution.ts';
import { bestLiquidity, limitLiquidity, type Demand, type Liquidity } from './liquidity.ts';
import { acceptSurplus } from './market-balancing.ts';
import { planMatch, type Match } from './match.ts';
import { bringBack, deleteOrder, setAside } from './order-life.ts';
import { pathsToTake } from './paths.ts';
import { preventSelfMatch, wouldSelfMatch } from './self-match.ts';
import { preventBreach } from './standing-orders.ts';

/**
 * § 25(2): an incoming order trades as far as it can, and what is left rests unless it is restricted.
 * What that sets off in turn is left to `runUntilQuiet`.
 */
export function processIncoming(state: State, market: Market, incoming: Order, againstLegs = false): void {
  // An execution before it may have taken its member to a limit.
  if (!isOpen(incoming)) return;
  if (!admits(market.instrument.call, incoming.validity)) {
    if (!incoming.isSetAside) setAside(state, market, incoming);
    acceptSurplus(state, market, incoming);
    return;
  }
  if (incoming.isSetAside) bringBack(state, incoming);
  const isTrading = market.phase === 'TRADING' && market.rules.matches;
  if (incoming.price === null || incoming.type === 'STOP_LIMIT') {
    // § 25(5): a market order joins those that were there before it.
    market.rest(incoming);
    if (isTrading && incoming.type === 'MARKET') tryMarketOrders(state, market, incoming.side);
  } else {
    // § 28(1): its stop counts from its entry, for the market orders that go before it may reach that price.
    market.stops.add(incoming);
    if (isTrading) matchLimitOrder(state, market, incoming, incoming.price, againstLegs);
    if (incoming.status === 'OPEN' && mayRest(incoming)) market.side(incoming.side).add(incoming);
  }
  if (incoming.status === 'OPEN' && !mayRest(incoming)) deleteOrder(state, incoming, 'EXECUTION_CONDITION');
  invariant(incoming.condition !== 'FILL_OR_KILL' || incoming.status === 'FILLED', 'a fill-or-kill order is filled');
}

function matchLimitOrder(state: State, market: Market, incoming: Order, limit: Price, againstLegs: boolean): void {
  const paths = pathsToTake(market, againstLegs);
  while (isOpen(incoming) && market.phase === 'TRADING') {
    const demand = { market, taker: incoming, limit, quantity: openQuantity(incoming), paths };
    const { evidence, crossingAt } =
      market.bids.unlimited.first || market.asks.unlimited.first ? findingsOf(demand) : NO_FINDINGS;
    const determined = determinedBy(demand, evidence);
    // § 25(5), § 26: at each price that it reaches, the market orders of its own side go first.
    if (takeWithMarketOrders(state, market, incoming.side, evidence, determined)) continue;
    if (takeBest(state, { ...demand, crossingAt }, [incoming], determined) === undefined) return;
  }
}

interface Findings {
  /** For the market orders of the incoming order's own side. */
  readonly evidence: Evidence;
  /** For those that face it. They stay first in line, even where self-match prevention then deletes an order. */
  readonly crossingAt?: Price | undefined;
}

const NO_FINDINGS: Findings = { evidence: {} };

/** § 26, § 27(2): an incoming limit order moves the range of market orders only as far as it could rest or trade. */
function findingsOf(demand: Demand): Findings {
  const { market, taker, limit } = demand;
  const isPrevented = (liquidity: Liquidity | undefined): boolean =>
    liquidity !== undefined && wouldSelfMatch(matchWith(market, [taker], liquidity));
  const crossing = limitLiquidity(demand);
  const crossingAt = crossing?.price;
  if (isPrevented(crossing)) return NO_FINDINGS;
  if (isPrevented(bestLiquidity({ ...demand, crossingAt }))) return { evidence: {}, crossingAt };
  return { evidence: { crossingAt, incomingLimit: mayRest(taker) ? limit : undefined }, crossingAt };
}

/** 0028a § 40(1): a limit outside the range that crosses another determines the price, even if market orders trade first. */
function determinedBy({ market, limit }: Demand, { crossingAt }: Evidence): Determined | undefined {
  if (crossingAt === undefined || marketOrderRule(market).tradesAt(market, limit)) return undefined;
  return { market, price: crossingAt };
}

/** § 26: the waiting market orders of one side take what lies within their bound, the earliest first. */
export function tryMarketOrders(state: State, market: Market, side: Side): void {
  // The bound is asked anew for each match, since an order that gave it may have gone. A price that was in it stays.
  let taken = takeWithMarketOrders(state, market, side, {});
  while (taken) taken = takeWithMarketOrders(state, market, side, { crossingAt: taken.tradedAt });
}

/** § 26(2): a combined order is about to trade in this leg up to a price, which opens it to the market orders before it. */
export function serveMarketOrders(state: State, market: Market, side: Side, crossingAt: Price): void {
  while (takeWithMarketOrders(state, market, side, { crossingAt }));
}

function takeWithMarketOrders(
  state: State,
  market: Market,
  side: Side,
  evidence: Evidence,
  determined?: Determined,
): Taken | undefined {
  const { unlimited } = market.side(side);
  const limit = unlimited.first && marketOrderRule(market).bound(market, side, evidence);
  return limit === undefined ? undefined : takeWith(state, market, unlimited, limit, evidence.crossingAt, determined);
}

/** Lets resting orders take, as if they had just come in. */
export function takeAll(state: State, market: Market, orders: Queue, limit: Price): void {
  while (takeWith(state, market, orders, limit));
}

function takeWith(
  state: State,
  market: Market,
  orders: Queue,
  limit: Price,
  crossingAt?: Price,
  determined?: Determined,
): Taken | undefined {
  const { first: taker, quantity } = orders;
  if (taker === undefined || market.phase !== 'TRADING') return undefined;
  return takeBest(
    state,
    { market, taker, limit, quantity, paths: pathsToTake(market, false), crossingAt },
    orders,
    determined,
  );
}

/** A step that changed the book: a match, or else the deletion of an order in its way. */
interface Taken {
  readonly tradedAt?: Price;
}

/** Makes one match at the best price, if there is one. */
function takeBest(state: State, demand: Demand, takers: Iterable<Order>, determined?: Determined): Taken | undefined {
  const liquidity = bestLiquidity(demand);
  if (liquidity === undefined) return undefined;
  const match = matchWith(demand.market, takers, liquidity);
  // What may not trade interrupts nothing.
  if (preventBreach(state, match) || preventSelfMatch(state, match)) return {};
  if (giveWayInLegs(state, demand, liquidity)) return {};
  if (interruptsTrading(state, demand.market, liquidity.price)) return undefined;
  execute(state, match, 'ORDER_BOOK', determined?.price === liquidity.price ? determined : undefined);
  return { tradedAt: liquidity.price };
}

/**
 * § 25(5): a combined order that would buy or sell in a leg comes after the market orders that wait to do the same.
 * A fill-or-kill order has done so before it began to trade, in `makeWayForMarketOrders`.
 */
function giveWayInLegs(state: State, { market, taker }: Demand, { sources }: Liquidity): boolean {
  if (taker.price === null || taker.condition === 'FILL_OR_KILL') return false;
  return sources.some(
    (source) =>
      source.market !== market &&
      takeWithMarketOrders(state, source.market, opposite(source.side), { crossingAt: source.price }) !== undefined,
  );
}

function matchWith(market: Market, takers: Iterable<Order>, { sources, perUnit, legPrices }: Liquidity): Match {
  return planMatch([...sources, { market, queues: [takers], perUnit }], legPrices);
}

function mayRest({ condition }: Order): boolean {
  return condition !== 'IMMEDIATE_OR_CANCEL' && condition !== 'FILL_OR_KILL';
}

function isOpen({ status }: Order): boolean {
  return status === 'OPEN';
}
