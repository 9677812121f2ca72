import { PriceLadder } from '../../exchange/book/price-ladder.ts';
import type { EventOf } from '../../exchange/records/events.ts';
import { isInBook, shownQuantity, type Order } from '../../exchange/records/order.ts';
import type { Price } from '../../exchange/values/price.ts';
import type { Side } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';

export interface Placed {
  readonly order: Order;
  /** When it was entered, or last changed in a way that counts as an entry (§ 18(7)). */
  readonly placedAt: Instant;
  /** The journal position at which it last came to the book. Unlike its rank, it stays through an iceberg's peaks. */
  readonly arrival: number;
}

/** How far into a side `shownBy` looks, which bounds the cost of an event whatever the size of the book. */
const ORDERS_IN_VIEW = 200;

/** The open orders of one instrument, as the journal tells of them. It matches nothing. */
export class Book {
  readonly #orders = new Map<number, Placed>();
  readonly #ladders = { BUY: new PriceLadder('highest first'), SELL: new PriceLadder('lowest first') };

  /** Takes what `placed` gave, in the same order. */
  constructor(placed: readonly Placed[] = []) {
    for (const each of placed) this.#add(each);
  }

  /** In the order of their last change, which a copy must keep to be the same book. */
  get placed(): Placed[] {
    return [...this.#orders.values()];
  }

  get size(): number {
    return this.#orders.size;
  }

  get(orderId: number): Placed | undefined {
    return this.#orders.get(orderId);
  }

  best(side: Side): Price | undefined {
    return this.#ladders[side].best?.price;
  }

  /** Undefined while a side is empty or the book is crossed. */
  get spread(): Price | undefined {
    const [bid, ask] = [this.best('BUY'), this.best('SELL')];
    return bid !== undefined && ask !== undefined && bid < ask ? ask - bid : undefined;
  }

  /** Whether a price lies no more than `range` behind the best of its side. */
  isNear(side: Side, price: Price, range: Price): boolean {
    return gain(side, price, this.best(side) ?? price) <= range;
  }

  /** What a member shows near the best price of a side. */
  shownBy(memberId: string, side: Side, range: Price): number {
    let [shown, seen] = [0, 0];
    for (const level of this.#ladders[side].levels()) {
      if (!this.isNear(side, level.price, range)) break;
      for (const order of level) {
        if (++seen > ORDERS_IN_VIEW) return shown;
        if (order.memberId === memberId) shown += shownQuantity(order);
      }
    }
    return shown;
  }

  apply({ change, order }: EventOf<'OrderChanged'>, at: Instant): void {
    const before = this.#orders.get(order.id);
    if (before) this.#remove(before.order);
    if (order.status === 'OPEN') this.#add(placedBy({ change, order }, before, at));
  }

  #add(placed: Placed): void {
    const { order } = placed;
    this.#orders.set(order.id, placed);
    if (order.price !== null && isInBook(order)) this.#ladders[order.side].append(order.price, order);
  }

  #remove(order: Order): void {
    this.#orders.delete(order.id);
    if (order.price !== null) this.#ladders[order.side].remove(order.price, order);
  }
}

/** An open order as a change leaves it. */
export function placedBy(
  { change, order }: Pick<EventOf<'OrderChanged'>, 'change' | 'order'>,
  before: Placed | undefined,
  at: Instant,
): Placed {
  const isNew = before === undefined || (change === 'MODIFIED' && order.rank !== before.order.rank);
  const arrives = isNew || change === 'TRIGGERED' || change === 'BROUGHT_BACK';
  return { order, placedAt: isNew ? at : before.placedAt, arrival: arrives ? order.position : before.arrival };
}

/** What someone who traded on `side` at one price has gained when the market is at another. */
export function gain(side: Side, from: Price, to: Price): Price {
  return side === 'BUY' ? to - from : from - to;
}
