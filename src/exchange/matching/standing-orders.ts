import type { LegPrices } from '../book/leg-prices.ts';
import type { Market } from '../book/market.ts';
import type { Phase } from '../records/instrument.ts';
import { openQuantity, type CancelReason, type Order } from '../records/order.ts';
import { memberOf } from '../reference/members.ts';
import { phaseOf } from '../reference/phases.ts';
import { checkGate } from '../risk/gate.ts';
import type { Intent, Occasion } from '../risk/intent.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { sortedByRank } from '../values/keys.ts';
import type { Rejection } from '../values/rejection.ts';
import type { Match, OrderShare } from './match.ts';
import { deleteOrder } from './order-life.ts';

// An order that is open comes before the gate again. Nobody waits for a reply then, so a refusal deletes it.

function standingIntent(state: State, order: Order): Intent {
  const { side, account, price } = order;
  const [member, market] = [memberOf(state, order.memberId), state.market(order.instrumentId)];
  const terms = { side, account, price, quantity: openQuantity(order), added: 0 };
  return { member, user: null, tradingType: 'ORDER_BOOK', market, ...terms, order, isStanding: true };
}

const CANCEL_REASONS: Partial<Record<Rejection['code'], CancelReason>> = {
  CASH_LIMIT_EXCEEDED: 'CASH_LIMIT',
  POSITION_LIMIT_EXCEEDED: 'POSITION_LIMIT',
};

function deleteRefused(state: State, order: Order, { code, message }: Rejection): void {
  deleteOrder(state, order, CANCEL_REASONS[code] ?? 'PRE_TRADE_CONTROL');
  notify(state, order.memberId, 'DELETION', `The order ${order.id} has been deleted.`, message);
}

/** Returns whether the order is still open. */
export function keepOrDelete(state: State, occasion: Occasion, order: Order): boolean {
  if (order.status !== 'OPEN') return false;
  const rejection = checkGate(state, occasion, [standingIntent(state, order)]);
  if (rejection) deleteRefused(state, order, rejection);
  return rejection === undefined;
}

/** § 23(4)(a), § 32(1): deletes those that no longer fit their members' limits, the newest first. */
export function holdToLimits(state: State, orders: Iterable<Order>): void {
  for (const order of sortedByRank(orders).reverse()) keepOrDelete(state, 'NEW_DAY', order);
}

const AFTER_TRADING: readonly Phase[] = ['POST_TRADING', 'POST_TRADING_RESTRICTED', 'CLOSED'];

/** Orders from after the day's trading were checked for the next day, and new hours may let them trade on this one. */
export function holdReopenedToLimits(state: State): void {
  const reopens = (market: Market): boolean =>
    market.orders.size > 0 && AFTER_TRADING.includes(market.phase) && !AFTER_TRADING.includes(phaseOf(state, market));
  holdToLimits(
    state,
    state
      .sortedMarkets()
      .filter(reopens)
      .flatMap(({ orders }) => [...orders]),
  );
}

/** An order's part in an execution that is planned. */
export interface PlannedShare extends OrderShare {
  readonly legPrices: LegPrices;
}

/** A limit order in one contract costs no more than it was checked for. Any other does not know its prices yet. */
export function isUnpriced(market: Market, { price }: Pick<Order, 'price'>): boolean {
  return price === null || market.isCombination;
}

export function executionIntents(state: State, shares: readonly PlannedShare[]): Intent[] {
  return shares
    .filter(({ market, order }) => isUnpriced(market, order))
    .map(({ order, legPrices, quantity }) => ({
      ...standingIntent(state, order),
      executions: [{ legPrices, quantity }],
    }));
}

/** An order that may not trade so: one that fails alone, or else the newest of a member whose orders fail together. */
function findRefused(state: State, shares: readonly PlannedShare[]): [Order, Rejection] | undefined {
  const check = (some: readonly PlannedShare[]) => checkGate(state, 'EXECUTION', executionIntents(state, some));
  const newestFirst = shares.toSorted((a, b) => b.order.rank - a.order.rank);
  for (const share of newestFirst) {
    const rejection = check([share]);
    if (rejection) return [share.order, rejection];
  }
  for (const { order } of newestFirst) {
    const rejection = check(shares.filter((share) => share.order.memberId === order.memberId));
    if (rejection) return [order, rejection];
  }
  return undefined;
}

export function mayAllTrade(state: State, shares: readonly PlannedShare[]): boolean {
  return checkGate(state, 'EXECUTION', executionIntents(state, shares)) === undefined;
}

/**
 * § 24(1), § 32(2): if an order may not trade at these prices, deletes it and returns true. What a fill-or-kill order
 * takes has passed as a whole.
 */
export function preventBreach(state: State, { shares, legPrices }: Pick<Match, 'shares' | 'legPrices'>): boolean {
  const unpriced = shares.filter(({ market, order }) => isUnpriced(market, order));
  if (unpriced.length === 0 || shares.some(({ order }) => order.condition === 'FILL_OR_KILL')) return false;
  const planned = unpriced.map((share) => ({ ...share, legPrices }));
  const refused = mayAllTrade(state, planned) ? undefined : findRefused(state, planned);
  if (refused) deleteRefused(state, ...refused);
  return refused !== undefined;
}
