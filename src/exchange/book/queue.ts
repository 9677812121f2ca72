import { shownQuantity, type Order } from '../records/order.ts';
import { present } from '../values/invariant.ts';

interface Link {
  readonly order: Order;
  earlier: Link | undefined;
  later: Link | undefined;
}

/** § 25(4): orders that wait on equal terms, the earliest first. Any of them can leave in constant time. */
export class Queue {
  /** What all its orders show. */
  quantity = 0;
  readonly #links = new Map<Order, Link>();
  #first: Link | undefined;
  #last: Link | undefined;

  get first(): Order | undefined {
    return this.#first?.order;
  }

  get size(): number {
    return this.#links.size;
  }

  has(order: Order): boolean {
    return this.#links.has(order);
  }

  /** Nearly always at the end. A triggered stop, for one, may have its rank before it comes in. */
  append(order: Order): void {
    const link: Link = { order, earlier: this.#last, later: undefined };
    while (link.earlier && link.earlier.order.rank > order.rank)
      [link.earlier, link.later] = [link.earlier.earlier, link.earlier];
    if (link.earlier) link.earlier.later = link;
    else this.#first = link;
    if (link.later) link.later.earlier = link;
    else this.#last = link;
    this.#links.set(order, link);
    this.quantity += shownQuantity(order);
  }

  remove(order: Order): void {
    const { earlier, later } = present(this.#links.get(order), 'a queued order');
    if (earlier) earlier.later = later;
    else this.#first = later;
    if (later) later.earlier = earlier;
    else this.#last = earlier;
    this.#links.delete(order);
    this.quantity -= shownQuantity(order);
  }

  *[Symbol.iterator](): Generator<Order> {
    for (let link = this.#first; link; link = link.later) yield link.order;
  }
}
