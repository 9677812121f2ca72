import type { Market } from '../book/market.ts';
import { admits, succeedingCall, type Call, type CallKind } from '../records/call.ts';
import type { Phase } from '../records/instrument.ts';
import type { Order } from '../records/order.ts';
import type { State } from '../state/state.ts';
import { sortedByRank } from '../values/keys.ts';
import { SECOND } from '../values/time.ts';
import { bringBack, deleteOrder, setAside } from './order-life.ts';

/** 0028a § 26(5): participants learn of each phase, and of each stage of an auction. */
export function setPhase(state: State, { instrument }: Market, phase: Phase, call: Call | null = null): void {
  instrument.phase = phase;
  instrument.call = call;
  if (call !== null) instrument.deferredCall = null;
  state.tables.instruments.save(instrument);
  state.journal.record({ kind: 'PhaseChanged', instrumentId: instrument.id, phase, ...(call && { call }) });
  if (call?.endsAt != null) state.wakeAt(call.endsAt);
}

export function setDeferredCall(state: State, { instrument }: Market, call: Call | null): void {
  instrument.deferredCall = call;
  state.tables.instruments.save(instrument);
}

export function newCall(kind: CallKind): Call {
  return succeedingCall(kind, null);
}

/** A stage that ends by itself. */
export function timed(state: State, call: Call, stage: Call['stage'], seconds: number): Call {
  return { ...call, stage, endsAt: state.now + seconds * SECOND };
}

/** 0028a § 25(5), § 26(1): the orders for this auction and those of continuous trading make one book. */
export function beginCall(state: State, market: Market, phase: Phase, call: Call): void {
  setPhase(state, market, phase, call);
  for (const order of sortedByRank(market.orders)) {
    if (order.condition === 'BOOK_OR_CANCEL') deleteOrder(state, order, 'EXECUTION_CONDITION');
  }
  const joining = reviewOrders(state, market);
  if (joining.length > 0) join(state, market, joining);
}

/** Sets aside the orders that no longer take part. Returns those that are aside and now do, the earliest first. */
export function reviewOrders(state: State, market: Market): Order[] {
  const takesPart = ({ validity }: Order): boolean => admits(market.instrument.call, validity);
  const orders = sortedByRank(market.orders);
  for (const order of orders) if (!order.isSetAside && !takesPart(order)) setAside(state, market, order);
  return orders.filter((order) => order.isSetAside && takesPart(order));
}

/**
 * Many orders join with the ranks they have, so the levels are built anew. An order that is on its way in,
 * such as the one that interrupted trading, is left to take its own place.
 */
function join(state: State, market: Market, joining: readonly Order[]): void {
  const resting = sortedByRank(market.orders).filter((order) => market.side(order.side).has(order));
  for (const order of resting) market.side(order.side).remove(order);
  for (const order of joining) bringBack(state, order);
  for (const order of sortedByRank([...resting, ...joining])) market.side(order.side).add(order);
}
