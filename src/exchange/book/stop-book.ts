import type { Order } from '../records/order.ts';
import type { Price } from '../values/price.ts';
import { isWithinLimit, SIDES } from '../values/side.ts';
import { PriceLadder } from './price-ladder.ts';

/** § 28(2): orders that wait for their stop price. Any other order passes it by. */
export class StopBook {
  readonly #sides = { BUY: new PriceLadder('lowest first'), SELL: new PriceLadder('highest first') };

  add(order: Order): void {
    if (order.stopPrice !== null && order.triggeredAt === null) this.#sides[order.side].append(order.stopPrice, order);
  }

  remove(order: Order): void {
    if (order.stopPrice !== null) this.#sides[order.side].remove(order.stopPrice, order);
  }

  reduce(order: Order, quantity: number): void {
    if (order.stopPrice !== null) this.#sides[order.side].reduce(order.stopPrice, order, quantity);
  }

  /** § 28(1): takes out the buy stops at or below a traded price, and the sell stops at or above it. */
  *takeReached(price: Price): Generator<Order> {
    for (const side of SIDES) {
      const ladder = this.#sides[side];
      for (let level = ladder.best; level?.first && isWithinLimit(side, level.price, price); level = ladder.best) {
        const order = level.first;
        ladder.remove(level.price, order);
        yield order;
      }
    }
  }
}
