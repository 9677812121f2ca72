import type { Price } from '../numbers/price.ts';
import type { Order, Side } from './order.ts';
import { PriceLadder, type Level } from './price-ladder.ts';

export interface DepthChange {
  readonly side: Side;
  readonly price: Price;
  /** The level's new total; zero when it is gone. */
  readonly quantity: number;
}

/** The resting orders of one side of a book. It notes which levels change, for the depth stream. */
export class BookSide {
  readonly #limits: PriceLadder;
  readonly #quantitiesBefore = new Map<Price, number>();

  constructor(
    readonly side: Side,
    private readonly onChange: () => void,
  ) {
    this.#limits = new PriceLadder(side === 'BUY' ? 'highest first' : 'lowest first');
  }

  get best(): Level | undefined {
    return this.#limits.best;
  }

  levels(): IterableIterator<Level> {
    return this.#limits.levels();
  }

  quantityAt(price: Price): number {
    return this.#limits.at(price)?.quantity ?? 0;
  }

  add(order: Order): void {
    this.#willChange(order.price);
    this.#limits.append(order.price, order);
  }

  /** Does nothing for an order that is not resting. */
  remove(order: Order): void {
    const level = this.#limits.at(order.price);
    if (!level?.has(order)) return;
    this.#willChange(level.price);
    this.#limits.remove(level, order);
  }

  /** Notes that an order's open quantity has shrunk. It keeps its place. */
  reduce(order: Order, quantity: number): void {
    const level = this.#limits.at(order.price);
    if (!level?.has(order)) return;
    this.#willChange(level.price);
    level.quantity -= quantity;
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

  #willChange(price: Price): void {
    if (!this.#quantitiesBefore.has(price)) this.#quantitiesBefore.set(price, this.quantityAt(price));
    this.onChange();
  }
}
