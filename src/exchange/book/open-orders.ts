import type { Market } from './market.ts';
import { openQuantity, type Order, type Side } from './order.ts';

class MemberOrders {
  readonly orders = new Set<Order>();
  readonly byClientOrderId = new Map<string, Order>();
  readonly openByProduct = new Map<string, Record<Side, number>>();
}

/** Finds a member's open orders, and keeps count of the contracts in them. */
export class OpenOrders {
  readonly #members = new Map<string, MemberOrders>();

  /** Oldest first. */
  ofMember(memberId: string): Order[] {
    return oldestFirst(this.#of(memberId).orders);
  }

  named(memberId: string, clientOrderId: string): Order | undefined {
    return this.#of(memberId).byClientOrderId.get(clientOrderId);
  }

  quantity(memberId: string, productId: string, side: Side): number {
    return this.#of(memberId).openByProduct.get(productId)?.[side] ?? 0;
  }

  add(order: Order, market: Market): void {
    const member = this.#of(order.memberId);
    member.orders.add(order);
    market.orders.add(order);
    if (order.clientOrderId !== null) member.byClientOrderId.set(order.clientOrderId, order);
    this.count(order, market, openQuantity(order));
  }

  remove(order: Order, market: Market): void {
    const member = this.#of(order.memberId);
    member.orders.delete(order);
    market.orders.delete(order);
    if (order.clientOrderId !== null) member.byClientOrderId.delete(order.clientOrderId);
    this.count(order, market, -openQuantity(order));
  }

  /** Notes a change in an order's open quantity. */
  count(order: Order, market: Market, change: number): void {
    const { openByProduct } = this.#of(order.memberId);
    let open = openByProduct.get(market.product.id);
    if (open === undefined) openByProduct.set(market.product.id, (open = { BUY: 0, SELL: 0 }));
    open[order.side] += change;
  }

  #of(memberId: string): MemberOrders {
    let member = this.#members.get(memberId);
    if (member === undefined) this.#members.set(memberId, (member = new MemberOrders()));
    return member;
  }
}

export function oldestFirst(orders: Iterable<Order>): Order[] {
  return [...orders].sort((a, b) => a.id - b.id);
}
