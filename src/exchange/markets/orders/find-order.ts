import type { Order } from '../../records/order.ts';
import type { Caller } from '../../records/user.ts';
import { findTrader, type OnBehalf } from '../../reference/traders.ts';
import type { State } from '../../state/state.ts';
import { serialOf, type Optional } from '../../values/input.ts';
import { invalid, notFound, reject, Rejection } from '../../values/rejection.ts';

export interface OrderReference {
  readonly order?: Optional<string>;
  readonly clientOrderId?: Optional<string>;
}

/** Any trader of a member may change that member's orders. */
export function findOwnOpenOrder(state: State, input: OrderReference & OnBehalf, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const order = findOpenOrder(state, trader.member.id, input);
  return order instanceof Rejection ? order : { trader, order };
}

/** Another member's order looks like none. */
function findOpenOrder(state: State, memberId: string, reference: OrderReference): Order | Rejection {
  const { order: id, clientOrderId } = reference;
  if (id == null && clientOrderId != null) {
    return (
      state.openOrders.named(memberId, clientOrderId) ?? notFound('open order with the clientOrderId', clientOrderId)
    );
  }
  if (id == null || clientOrderId != null) return invalid('Give either order or clientOrderId.');
  const order = state.tables.orders.get(serialOf(id));
  return order?.memberId === memberId ? (checkOpen(order) ?? order) : notFound('order', id);
}

export function checkOpen({ id, status }: Order): Rejection | undefined {
  return status === 'OPEN' ? undefined : reject('NO_LONGER_OPEN', '§ 24(3)', `The order ${id} is ${status}.`);
}
