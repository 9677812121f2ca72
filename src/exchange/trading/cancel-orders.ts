import type { Order, Side } from '../book/order.ts';
import type { Optional } from '../input.ts';
import { findInstrument } from '../reference/instruments.ts';
import { findProduct } from '../reference/products.ts';
import type { Caller } from '../reference/users.ts';
import { notFound, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { findOwnOpenOrder, type OrderReference } from './find-order.ts';
import { deleteOrder } from './order-life.ts';
import { findTrader, type OnBehalf } from './trader.ts';

/** § 24(3): at any time, so in every phase. */
export function cancelOrder(state: State, input: OrderReference & OnBehalf, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const order = findOwnOpenOrder(state, trader.member.id, input);
  if (order instanceof Rejection) return order;

  deleteOrder(state, order, 'REQUESTED');
  return { order: { ...order } };
}

export interface OrderFilter {
  readonly instrument?: Optional<string>;
  readonly product?: Optional<string>;
  readonly side?: Optional<Side>;
  readonly user?: Optional<string>;
}

/** § 18(7): all of a member's orders, or those that match a filter. */
export function cancelOrders(state: State, input: OrderFilter & OnBehalf, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const orders = selectOrders(state, trader.member.id, input);
  if (orders instanceof Rejection) return orders;

  for (const order of orders) deleteOrder(state, order, 'REQUESTED');
  return { cancelledCount: orders.length };
}

/** A filter that names nothing is refused: a mistyped id must not look like an empty book. */
export function selectOrders(state: State, memberId: string, filter: OrderFilter): Order[] | Rejection {
  const { instrument, product, side, user } = filter;
  const named = [
    instrument == null || findInstrument(state, instrument),
    product == null || findProduct(state, product),
    user == null || state.tables.users.get(user)?.memberId === memberId || notFound('user', user),
  ];
  const matches = (order: Order): boolean =>
    (instrument == null || order.instrumentId === instrument) &&
    (product == null || state.market(order.instrumentId).product.id === product) &&
    (side == null || order.side === side) &&
    (user == null || order.userId === user);
  return named.find((result) => result instanceof Rejection) ?? state.openOrders.ofMember(memberId).filter(matches);
}
