import type { DepthChange } from '../records/events.ts';
import { referencePriceOf, type Instrument, type Phase } from '../records/instrument.ts';
import { isInBook, openQuantity, type Order } from '../records/order.ts';
import type { Product } from '../records/product.ts';
import type { ModelRules } from '../releases/market-models.ts';
import { combinationRulesOf, modelRulesOf } from '../releases/releases.ts';
import { gcd, lotFactor } from '../values/integers.ts';
import { present } from '../values/invariant.ts';
import { roundDownToTick, type Price } from '../values/price.ts';
import { isWithinLimit, opposite, type Side } from '../values/side.ts';
import { BookSide } from './book-side.ts';
import { StopBook } from './stop-book.ts';

export interface PathStep {
  readonly market: Market;
  /** What buying one unit of the path buys in this book; negative for what it sells. */
  readonly quantity: number;
}

/** § 25(3): other books whose orders, taken together, amount to an order in one book. */
export interface Path {
  /** What one unit of the path amounts to in that book. */
  readonly quantity: number;
  readonly steps: readonly PathStep[];
}

export interface Leg {
  readonly market: Market;
  /** Contracts bought for each unit bought; negative for contracts sold. */
  readonly ratio: number;
}

/** Kept by `pathsOf`. All markets share one, so that it is forgotten at once. */
export type KnownPaths = Map<Market, readonly Path[]>;

/** An instrument with its order book (§ 24(2)): a single contract, or a combination of them (§ 22). */
export class Market {
  readonly bids: BookSide;
  readonly asks: BookSide;
  readonly stops = new StopBook();
  /** All its open orders, in the book or not. */
  readonly orders = new Set<Order>();
  /** A single contract is its own only leg, so that most rules need not tell the two apart. */
  readonly legs: readonly Leg[];
  readonly rules: ModelRules;
  /** The combinations in which it is a leg. */
  readonly combinations = new Set<Market>();

  constructor(
    readonly instrument: Instrument,
    /** Of a combination: its first leg's. */
    public product: Product,
    legs: readonly Leg[] | undefined,
    readonly knownPaths: KnownPaths,
    onChange: (market: Market) => void,
  ) {
    this.rules = present(legs ? combinationRulesOf(product) : modelRulesOf(product), "a market's rules");
    this.legs = legs ?? [{ market: this, ratio: 1 }];
    this.bids = new BookSide('BUY', () => onChange(this));
    this.asks = new BookSide('SELL', () => onChange(this));
  }

  get id(): string {
    return this.instrument.id;
  }

  get phase(): Phase {
    return this.instrument.phase;
  }

  get isCombination(): boolean {
    return this.legs.length > 1;
  }

  /** § 22(1): one maturity of a futures product against another. */
  get isTimeSpread(): boolean {
    const isPlain = ({ market, ratio }: Leg): boolean => market.product.id === this.product.id && Math.abs(ratio) === 1;
    return this.legs.length === 2 && this.product.kind === 'FUTURE' && this.legs.every(isPlain);
  }

  get tickSize(): Price {
    return this.isCombination ? gcd(this.legs.map(({ market }) => market.tickSize)) : this.product.tickSize;
  }

  /** A combination's lot makes whole lots in every leg. */
  get lotSize(): number {
    if (!this.isCombination) return this.product.lotSize;
    return lotFactor(this.legs.map(({ market, ratio }) => ({ quantity: ratio, lotSize: market.lotSize })));
  }

  get negativePrices(): boolean {
    return this.product.negativePrices || this.legs.some(({ ratio }) => ratio < 0);
  }

  /** A combination's follows from its legs, and it has none unless each of them has one. */
  get referencePrice(): Price | null {
    if (!this.isCombination) return referencePriceOf(this.instrument);
    let sum = 0;
    for (const { market, ratio } of this.legs) {
      const price = market.referencePrice;
      if (price === null) return null;
      sum += ratio * price;
    }
    return sum;
  }

  /** What it is valued at where no order names a price: its reference price, else the middle of its book. */
  get estimatedPrice(): Price | null {
    const [reference, bid, ask] = [this.referencePrice, this.bids.best, this.asks.best];
    if (reference !== null || bid === undefined || ask === undefined) return reference;
    return roundDownToTick(Math.floor((bid.price + ask.price) / 2), this.tickSize);
  }

  /** Whether two of its limit orders could trade with each other. */
  get limitsCross(): boolean {
    return (this.bids.best?.price ?? -Infinity) >= (this.asks.best?.price ?? Infinity);
  }

  /** Whether it is a contract of the product, or has one as a leg. */
  involves(productId: string): boolean {
    return this.legs.some(({ market }) => market.product.id === productId);
  }

  side(side: Side): BookSide {
    return side === 'BUY' ? this.bids : this.asks;
  }

  /** What of an order can trade in one match: its peak once an iceberg rests, and otherwise all that is open. */
  executable(order: Order): number {
    return order.peakLeft !== null && this.side(order.side).has(order) ? order.peakLeft : openQuantity(order);
  }

  /** A one-cancels-other order rests in both books. */
  rest(order: Order): void {
    if (isInBook(order)) this.side(order.side).add(order);
    this.stops.add(order);
  }

  lift(order: Order): void {
    if (isInBook(order)) this.side(order.side).remove(order);
    this.stops.remove(order);
  }

  reduce(order: Order, quantity: number): void {
    if (isInBook(order)) this.side(order.side).reduce(order, quantity);
    this.stops.reduce(order, quantity);
  }

  takeDepthChanges(): DepthChange[] {
    return [...this.bids.takeDepthChanges(), ...this.asks.takeDepthChanges()];
  }
}

/**
 * § 30(1): whether a limit would rest at or through the best opposite order, where that is not allowed.
 * `replaced` is about to leave the book, as the other side of a quote is.
 */
export function wouldCross(market: Market, side: Side, price: Price, replaced?: Order): boolean {
  if (market.rules.matches || market.legs.every((leg) => leg.market.product.crossingAllowed)) return false;
  for (const level of market.side(opposite(side)).levels())
    for (const order of level) if (order !== replaced) return isWithinLimit(side, level.price, price);
  return false;
}
