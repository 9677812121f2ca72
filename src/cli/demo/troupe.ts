import { randomInt } from 'node:crypto';
import type { Side } from '../../exchange/book/order.ts';
import type { Day, Instant } from '../../exchange/calendar/time.ts';
import { present } from '../../exchange/invariant.ts';
import { formatPrice, roundDownToTick, toPrice, type Price } from '../../exchange/numbers/price.ts';
import type { Instrument } from '../../exchange/reference/instruments.ts';
import { PRODUCTS } from './products.ts';

/** The bots of one market. */
export interface Troupe {
  /** Also runs when the demo restarts in the middle of a day. */
  beginDay(today: Day): Promise<void>;
  act(now: Instant): Promise<void>;
  endDay?(): Promise<void>;
}

export function pick<T>(items: readonly T[]): T {
  return present(items[randomInt(items.length)], 'something to pick');
}

const LOWEST_TICKS = 100;

/** What the bots think a contract is worth. It wanders. */
export class FairPrice {
  readonly id: string;
  readonly #tick: Price;
  #price: Price;

  constructor({ id, productId, lastPrice, settlementPrice }: Instrument) {
    const product = present(
      PRODUCTS.find((each) => each.id === productId),
      'a product of the demo',
    );
    this.id = id;
    this.#tick = toPrice(product.tickSize);
    this.#price = roundDownToTick(
      lastPrice ?? settlementPrice ?? toPrice(product.startPrice) + randomInt(-60, 60) * this.#tick,
      this.#tick,
    );
  }

  get text(): string {
    return formatPrice(this.#price);
  }

  wander(): void {
    this.#price = Math.max(this.#price + randomInt(-4, 5) * this.#tick, LOWEST_TICKS * this.#tick);
  }

  /** `ticks` is how far beyond the fair price the order is willing to go. */
  limit(side: Side, ticks: number): { price: string; quantity: number } {
    return {
      price: formatPrice(this.#price + (side === 'BUY' ? ticks : -ticks) * this.#tick),
      quantity: randomInt(1, 21),
    };
  }
}
