import { wouldCross, type Market } from '../book/market.ts';
import type { OrderChangeKind } from '../records/events.ts';
import { openQuantity, shownQuantity, type CancelReason, type Order, type OrderStatus } from '../records/order.ts';
import type { State } from '../state/state.ts';
import { invariant, present } from '../values/invariant.ts';
import type { Price } from '../values/price.ts';

// Every change to an order passes through here, so that the book, the indexes and the journal stay in step.

type Assigned = 'id' | 'instrumentId' | 'enteredAt' | 'rank' | 'position';
type Progress = 'filledQuantity' | 'status' | 'isSetAside' | 'peakLeft' | 'triggeredAt' | 'cancelReason' | 'closedAt';

export type NewOrder = Omit<Order, Assigned | Progress>;

/** A limit order for the day, with nothing special about it. */
export const PLAIN_ORDER = {
  type: 'LIMIT',
  validity: 'GOOD_FOR_DAY',
  isQuote: false,
  clientOrderId: null,
  stopPrice: null,
  validUntil: null,
  condition: null,
  selfMatchPrevention: null,
  peakQuantity: null,
  hiddenPrice: null,
} as const;

/** § 24(1): an order gets a time stamp and a number. It is not in the book yet. */
export function enterOrder(state: State, market: Market, terms: NewOrder): Order {
  const order: Order = {
    id: ++state.lastOrderId,
    instrumentId: market.id,
    // Written out, so that all orders share one shape in the engine, which makes copying them cheap.
    clientOrderId: terms.clientOrderId,
    memberId: terms.memberId,
    userId: terms.userId,
    enteredById: terms.enteredById,
    responsibleTraderId: terms.responsibleTraderId,
    sessionId: terms.sessionId,
    side: terms.side,
    type: terms.type,
    price: terms.price,
    stopPrice: terms.stopPrice,
    quantity: terms.quantity,
    validity: terms.validity,
    validUntil: terms.validUntil,
    condition: terms.condition,
    selfMatchPrevention: terms.selfMatchPrevention,
    isQuote: terms.isQuote,
    peakQuantity: terms.peakQuantity,
    peakLeft: terms.peakQuantity,
    hiddenPrice: terms.hiddenPrice,
    account: terms.account,
    openClose: terms.openClose,
    client: terms.client,
    enteredAt: state.now,
    filledQuantity: 0,
    status: 'OPEN',
    isSetAside: false,
    triggeredAt: null,
    cancelReason: null,
    closedAt: null,
    rank: state.journal.next,
    position: 0,
  };
  state.openOrders.add(order, market);
  recordChange(state, order, 'ENTERED');
  return order;
}

export type Amendment = Partial<
  Pick<
    Order,
    | 'price'
    | 'stopPrice'
    | 'hiddenPrice'
    | 'quantity'
    | 'validity'
    | 'validUntil'
    | 'responsibleTraderId'
    | 'enteredById'
  >
>;

/** For a change that harms no other order. The order keeps its place. */
export function amendInPlace(state: State, market: Market, order: Order, amendment: Amendment): void {
  const reduction = order.quantity - (amendment.quantity ?? order.quantity);
  invariant(reduction >= 0, 'an order that keeps its place does not grow');
  const shown = shownQuantity(order);
  Object.assign(order, amendment);
  if (order.peakLeft !== null) order.peakLeft = Math.min(order.peakLeft, openQuantity(order));
  shrink(state, market, order, reduction, shown - shownQuantity(order));
  recordChange(state, order, 'MODIFIED');
}

/** § 18(7): the order counts as new. It leaves the book and takes a new rank. */
export function amendAsNew(state: State, market: Market, order: Order, amendment: Amendment): void {
  market.lift(order);
  state.openOrders.count(order, market, (amendment.quantity ?? order.quantity) - order.quantity);
  Object.assign(order, amendment);
  order.rank = state.journal.next;
  // § 30(4)(c): only an execution brings up the next peak.
  if (order.peakLeft !== null) order.peakLeft = Math.min(order.peakLeft, openQuantity(order));
  recordChange(state, order, 'MODIFIED');
}

/** § 20(1), § 28(1), 0028a § 25(3): the whole order becomes a market or limit order, which ranks by the time of its conversion. */
export function triggerOrder(state: State, order: Order): void {
  state.market(order.instrumentId).lift(order);
  order.type = order.type === 'STOP_LIMIT' ? 'LIMIT' : 'MARKET';
  if (order.type === 'MARKET') order.price = null;
  order.triggeredAt = state.now;
  order.rank = state.journal.next;
  recordChange(state, order, 'TRIGGERED');
}

/** 0028a § 25(3), (5): a market-to-limit order becomes a limit order. It leaves the book, and keeps its rank. */
export function takeLimit(state: State, market: Market, order: Order, price: Price): void {
  market.lift(order);
  order.type = 'LIMIT';
  order.price = price;
  recordChange(state, order, 'LIMITED');
}

export function setAside(state: State, market: Market, order: Order): void {
  market.lift(order);
  order.isSetAside = true;
  recordChange(state, order, 'SET_ASIDE');
}

/** The caller gives it its place in the book. */
export function bringBack(state: State, order: Order): void {
  order.isSetAside = false;
  recordChange(state, order, 'BROUGHT_BACK');
}

export function fillOrder(state: State, market: Market, order: Order, quantity: number): void {
  invariant(quantity > 0 && quantity <= market.executable(order), 'an order is filled within what it offers');
  order.filledQuantity += quantity;
  if (order.peakLeft !== null) {
    // An incoming iceberg keeps its whole peak for when it rests.
    const rests = market.side(order.side).has(order);
    order.peakLeft = rests ? order.peakLeft - quantity : Math.min(order.peakLeft, openQuantity(order));
  }
  shrink(state, market, order, quantity);
  if (openQuantity(order) === 0) close(state, market, order, 'FILLED');
  recordChange(state, order, 'EXECUTED');
  if (order.peakLeft === 0 && order.status === 'OPEN') showNextPeak(state, market, order);
}

/** § 30(4)(c): each peak is a new limit order. One that would cross at its new price ends the iceberg. */
function showNextPeak(state: State, market: Market, order: Order): void {
  const { side, hiddenPrice } = order;
  if (hiddenPrice !== null && wouldCross(market, side, hiddenPrice)) {
    deleteOrder(state, order, 'WOULD_CROSS');
    return;
  }
  market.lift(order);
  order.price = hiddenPrice ?? order.price;
  order.hiddenPrice = null;
  order.rank = state.journal.next;
  order.peakLeft = Math.min(present(order.peakQuantity, "an iceberg's peak"), openQuantity(order));
  recordChange(state, order, 'NEW_PEAK');
  market.rest(order);
}

export function deleteOrder(state: State, order: Order, reason: CancelReason): void {
  close(state, state.market(order.instrumentId), order, 'CANCELLED');
  order.cancelReason = reason;
  recordChange(state, order, 'CANCELLED');
}

export function expireOrder(state: State, market: Market, order: Order): void {
  close(state, market, order, 'EXPIRED');
  recordChange(state, order, 'EXPIRED');
}

function shrink(state: State, market: Market, order: Order, quantity: number, shown = quantity): void {
  market.reduce(order, shown);
  state.openOrders.count(order, market, -quantity);
}

function close(state: State, market: Market, order: Order, status: OrderStatus): void {
  invariant(order.status === 'OPEN', 'an order closes once');
  market.lift(order);
  state.openOrders.remove(order, market);
  order.status = status;
  order.closedAt = state.now;
}

function recordChange(state: State, order: Order, change: OrderChangeKind): void {
  order.position = state.journal.next;
  state.tables.orders.save(order);
  state.journal.record({ kind: 'OrderChanged', change, order: { ...order } });
}
