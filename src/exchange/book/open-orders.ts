import { openQuantity, type Order } from '../records/order.ts';
import { sortedById } from '../values/keys.ts';
import { sideIn, type Side } from '../values/side.ts';
import type { Market } from './market.ts';

/** A product's id, or a single contract. */
type Subject = string | Market;

class MemberOrders {
  readonly orders = new Set<Order>();
  readonly byClientOrderId = new Map<string, Order>();
  readonly openContracts = new Map<Subject, Record<Side, number>>();

  count(subject: Subject, side: Side, change: number): void {
    let open = this.openContracts.get(subject);
    if (open === undefined) this.openContracts.set(subject, (open = { BUY: 0, SELL: 0 }));
    open[side] += change;
    if (open.BUY === 0 && open.SELL === 0) this.openContracts.delete(subject);
  }
}

/** Finds open orders by member or session, and keeps count of the contracts in them. */
export class OpenOrders {
  readonly #members = new Map<string, MemberOrders>();
  readonly #sessions = new Map<string, Set<Order>>();

  /** Oldest first. */
  ofMember(memberId: string): Order[] {
    return sortedById(this.#of(memberId).orders);
  }

  /** Oldest first. */
  ofSession(sessionId: string): Order[] {
    return sortedById(this.#sessions.get(sessionId) ?? []);
  }

  get sessionIds(): string[] {
    return [...this.#sessions.keys()].sort();
  }

  named(memberId: string, clientOrderId: string): Order | undefined {
    return this.#of(memberId).byClientOrderId.get(clientOrderId);
  }

  /** § 23(4)(a): every leg of a combined order counts. */
  contracts(memberId: string, subject: Subject, side: Side): number {
    return this.#of(memberId).openContracts.get(subject)?.[side] ?? 0;
  }

  add(order: Order, market: Market): void {
    const { clientOrderId, sessionId } = order;
    const member = this.#of(order.memberId);
    member.orders.add(order);
    market.orders.add(order);
    if (clientOrderId !== null) member.byClientOrderId.set(clientOrderId, order);
    if (sessionId !== null)
      this.#sessions.set(sessionId, (this.#sessions.get(sessionId) ?? new Set<Order>()).add(order));
    this.count(order, market, openQuantity(order));
  }

  remove(order: Order, market: Market): void {
    const { clientOrderId, sessionId } = order;
    const member = this.#of(order.memberId);
    member.orders.delete(order);
    market.orders.delete(order);
    if (clientOrderId !== null) member.byClientOrderId.delete(clientOrderId);
    if (sessionId !== null) {
      const session = this.#sessions.get(sessionId);
      if (session?.delete(order) && session.size === 0) this.#sessions.delete(sessionId);
    }
    this.count(order, market, -openQuantity(order));
  }

  /** Notes a change in an order's open quantity. */
  count(order: Order, { legs }: Market, change: number): void {
    const member = this.#of(order.memberId);
    for (const { market, ratio } of legs) {
      const side = sideIn(ratio, order.side);
      member.count(market, side, change * Math.abs(ratio));
      member.count(market.product.id, side, change * Math.abs(ratio));
    }
  }

  #of(memberId: string): MemberOrders {
    let member = this.#members.get(memberId);
    if (member === undefined) this.#members.set(memberId, (member = new MemberOrders()));
    return member;
  }
}
