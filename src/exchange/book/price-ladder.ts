import sortedBtree from 'sorted-btree';
import type { Price } from '../numbers/price.ts';
import type { Order } from './order.ts';
import { Queue } from './queue.ts';

const BTree = sortedBtree.default;

export class Level extends Queue {
  constructor(readonly price: Price) {
    super();
  }
}

/** § 24(2): orders by price, then by time. */
export class PriceLadder {
  readonly #levels: InstanceType<typeof BTree<Price, Level>>;

  constructor(direction: 'highest first' | 'lowest first') {
    this.#levels = new BTree(undefined, direction === 'lowest first' ? (a, b) => a - b : (a, b) => b - a);
  }

  get best(): Level | undefined {
    const price = this.#levels.minKey();
    return price === undefined ? undefined : this.#levels.get(price);
  }

  at(price: Price): Level | undefined {
    return this.#levels.get(price);
  }

  levels(): IterableIterator<Level> {
    return this.#levels.values();
  }

  append(price: Price, order: Order): void {
    let level = this.#levels.get(price);
    if (level === undefined) this.#levels.set(price, (level = new Level(price)));
    level.append(order);
  }

  remove(level: Level, order: Order): void {
    level.remove(order);
    if (level.size === 0) this.#levels.delete(level.price);
  }
}
