import type { DepthChange } from '../records/events.ts';
import type { Order } from '../records/order.ts';
import type { Price } from '../values/price.ts';
import type { Side } from '../values/side.ts';
import { PriceLadder, type Level } from './price-ladder.ts';
import { Queue } from './queue.ts';

/** The resting orders of one side of a book. It notes which levels change, for the depth stream. */
export class BookSide {
  /** § 25(5): market orders that are waiting. */
  readonly unlimited = new Queue();
  readonly #limits: PriceLadder;
  /** The quotes among the limits once more, the worst first. */
  readonly #quotes: PriceLadder;
  readonly #quantitiesBefore = new Map<Price | null, number>();

  constructor(
    readonly side: Side,
    private readonly onChange: () => void,
  ) {
    this.#limits = new PriceLadder(side === 'BUY' ? 'highest first' : 'lowest first');
    this.#quotes = new PriceLadder(side === 'BUY' ? 'lowest first' : 'highest first');
  }

  /** The best limit. */
  get best(): Level | undefined {
    return this.#limits.best;
  }

  get worstQuote(): Price | undefined {
    return this.#quotes.best?.price;
  }

  /** The order with the highest priority. */
  get first(): Order | undefined {
    return this.unlimited.first ?? this.best?.first;
  }

  levels(): IterableIterator<Level> {
    return this.#limits.levels();
  }

  quantityAt(price: Price | null): number {
    return price === null ? this.unlimited.quantity : this.#limits.quantityAt(price);
  }

  has(order: Order): boolean {
    return order.price === null ? this.unlimited.has(order) : this.#limits.has(order.price, order);
  }

  quotedAt(price: Price): number {
    return this.#quotes.quantityAt(price);
  }

  add(order: Order): void {
    const price = this.#willChange(order);
    if (price === null) {
      this.unlimited.append(order);
      return;
    }
    this.#limits.append(price, order);
    if (order.isQuote) this.#quotes.append(price, order);
  }

  /** Does nothing for an order that is not resting. */
  remove(order: Order): void {
    const price = this.#willChange(order);
    if (price === null) {
      if (this.unlimited.has(order)) this.unlimited.remove(order);
      return;
    }
    this.#limits.remove(price, order);
    if (order.isQuote) this.#quotes.remove(price, order);
  }

  /** Notes that an order's open quantity has shrunk. It keeps its place. */
  reduce(order: Order, quantity: number): void {
    const price = this.#willChange(order);
    if (price === null) {
      if (this.unlimited.has(order)) this.unlimited.quantity -= quantity;
      return;
    }
    this.#limits.reduce(price, order, quantity);
    if (order.isQuote) this.#quotes.reduce(price, order, quantity);
  }

  takeDepthChanges(): DepthChange[] {
    const changes: DepthChange[] = [];
    for (const [price, before] of this.#quantitiesBefore) {
      const quantity = this.quantityAt(price);
      if (quantity !== before) changes.push({ side: this.side, price, quantity });
    }
    this.#quantitiesBefore.clear();
    return changes;
  }

  #willChange({ price }: Order): Price | null {
    if (!this.#quantitiesBefore.has(price)) this.#quantitiesBefore.set(price, this.quantityAt(price));
    this.onChange();
    return price;
  }
}
