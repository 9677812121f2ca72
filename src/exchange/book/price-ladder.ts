import sortedBtree from 'sorted-btree';
import { shownQuantity, type Order } from '../records/order.ts';
import type { Price } from '../values/price.ts';
import { Queue } from './queue.ts';

const BTree = sortedBtree.default;

export class Level extends Queue {
  constructor(readonly price: Price) {
    super();
  }
}

/** § 24(2): orders by price, then by time. */
export class PriceLadder {
  /** What all its orders show. */
  quantity = 0;
  readonly #levels: InstanceType<typeof BTree<Price, Level>>;

  constructor(direction: 'highest first' | 'lowest first') {
    this.#levels = new BTree(undefined, direction === 'lowest first' ? (a, b) => a - b : (a, b) => b - a);
  }

  get best(): Level | undefined {
    const price = this.#levels.minKey();
    return price === undefined ? undefined : this.#levels.get(price);
  }

  quantityAt(price: Price): number {
    return this.#levels.get(price)?.quantity ?? 0;
  }

  has(price: Price, order: Order): boolean {
    return this.#levels.get(price)?.has(order) ?? false;
  }

  levels(): IterableIterator<Level> {
    return this.#levels.values();
  }

  append(price: Price, order: Order): void {
    let level = this.#levels.get(price);
    if (level === undefined) this.#levels.set(price, (level = new Level(price)));
    level.append(order);
    this.quantity += shownQuantity(order);
  }

  /** Does nothing for an order that is not there. */
  remove(price: Price, order: Order): void {
    const level = this.#levels.get(price);
    if (!level?.has(order)) return;
    level.remove(order);
    this.quantity -= shownQuantity(order);
    if (level.size === 0) this.#levels.delete(price);
  }

  /** Notes that an order's open quantity has shrunk. Does nothing for an order that is not there. */
  reduce(price: Price, order: Order, quantity: number): void {
    const level = this.#levels.get(price);
    if (!level?.has(order)) return;
    level.quantity -= quantity;
    this.quantity -= quantity;
  }
}
