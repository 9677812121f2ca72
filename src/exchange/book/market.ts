import type { Phase } from '../calendar/phases.ts';
import type { Price } from '../numbers/price.ts';
import type { Instrument } from '../reference/instruments.ts';
import type { Product } from '../reference/products.ts';
import { BookSide, type DepthChange } from './book-side.ts';
import type { Order, Side } from './order.ts';

/** An instrument with its order book (§ 24(2)). */
export class Market {
  readonly bids: BookSide;
  readonly asks: BookSide;
  /** All its open orders, in the book or not. */
  readonly orders = new Set<Order>();

  constructor(
    readonly instrument: Instrument,
    public product: Product,
    touched: Set<Market>,
  ) {
    const touch = (): void => void touched.add(this);
    this.bids = new BookSide('BUY', touch);
    this.asks = new BookSide('SELL', touch);
  }

  get id(): string {
    return this.instrument.id;
  }

  get phase(): Phase {
    return this.instrument.phase;
  }

  /** The last trade's price, else the settlement price. */
  get referencePrice(): Price | null {
    return this.instrument.lastPrice ?? this.instrument.settlementPrice;
  }

  side(side: Side): BookSide {
    return side === 'BUY' ? this.bids : this.asks;
  }

  rest(order: Order): void {
    this.side(order.side).add(order);
  }

  lift(order: Order): void {
    this.side(order.side).remove(order);
  }

  takeDepthChanges(): DepthChange[] {
    return [...this.bids.takeDepthChanges(), ...this.asks.takeDepthChanges()];
  }
}
