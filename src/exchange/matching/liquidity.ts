import type { BookSide } from '../book/book-side.ts';
import { priceFrom, priceLegs, type LegPrices, type RestingPrice } from '../book/leg-prices.ts';
import { marketOrderRule } from '../book/market-orders.ts';
import type { Market, Path } from '../book/market.ts';
import type { Queue } from '../book/queue.ts';
import type { Order } from '../records/order.ts';
import { total } from '../values/integers.ts';
import type { Price } from '../values/price.ts';
import { MAX_TOTAL_QUANTITY } from '../values/quantity.ts';
import { isWithinLimit, opposite, sideIn, type Side } from '../values/side.ts';
import { pathsOf } from './paths.ts';

/** The orders at the top of one book side, and their part in what a taker gets. */
export interface Source extends RestingPrice {
  /** In order of priority. */
  readonly queues: readonly Queue[];
  /** What they give for each unit that the taker gets. */
  readonly perUnit: number;
}

/** What a taker can get at one price: from the book's other side, or through a synthetic path. */
export interface Liquidity {
  readonly price: Price;
  /** What the taker gets for each unit. */
  readonly perUnit: number;
  readonly sources: readonly Source[];
  readonly legPrices: LegPrices;
}

/** Someone who takes from a book, and how far. */
export interface Demand {
  readonly market: Market;
  readonly taker: Order;
  readonly limit: Price;
  readonly quantity: number;
  readonly paths: readonly Path[];
  /** A price at which two limit orders could trade now, which may open it to market orders. */
  readonly crossingAt?: Price | undefined;
}

/** § 25(5): waiting market orders come before limit orders, whether those are in the book or in a path. */
export function bestLiquidity(demand: Demand): Liquidity | undefined {
  const { market, taker, limit, crossingAt } = demand;
  const limited = limitLiquidity(demand);
  const side = opposite(taker.side);
  const { best, unlimited } = market.side(side);
  if (unlimited.first === undefined) return limited;
  const isOwnPrice = limited !== undefined && taker.price !== null && limited.price % market.tickSize === 0;
  const price = marketOrderRule(market).meetingPrice(
    market,
    taker,
    isOwnPrice ? limited.price : best?.price,
    crossingAt,
  );
  if (price === undefined || !isWithinLimit(taker.side, price, limited?.price ?? limit)) return limited;
  return priced(market, 1, [{ market, side, price, queues: [unlimited], perUnit: 1 }]);
}

/** § 25(2)-(3): the best price that limit orders offer within the limit. At one price the book comes before any path. */
export function limitLiquidity(demand: Demand): Liquidity | undefined {
  const { market, taker, limit, quantity, paths } = demand;
  let best = directLiquidity(demand);
  for (const path of paths) {
    if (path.quantity > quantity) continue;
    const liquidity = syntheticLiquidity(market, taker.side, path, best?.price ?? limit);
    if (liquidity && liquidity.price !== best?.price && mayTake(demand, liquidity.price)) best = liquidity;
  }
  return best;
}

/** § 27(1): the best limit, at its price. 0028a § 40(1): a market order passes over those outside its range. */
function directLiquidity(demand: Demand): Liquidity | undefined {
  const { market, taker, limit } = demand;
  const side = opposite(taker.side);
  const book = market.side(side);
  let level = book.best;
  if (level && isWithinLimit(taker.side, level.price, limit) && !mayTake(demand, level.price)) {
    for (level of book.levels())
      if (mayTake(demand, level.price) || !isWithinLimit(taker.side, level.price, limit)) break;
  }
  if (level === undefined || !isWithinLimit(taker.side, level.price, limit) || !mayTake(demand, level.price))
    return undefined;
  return priced(market, 1, [{ market, side, price: level.price, queues: [level], perUnit: 1 }]);
}

function mayTake({ market, taker, crossingAt }: Demand, price: Price): boolean {
  return taker.price !== null || marketOrderRule(market).tradesAt(market, price, crossingAt);
}

/** What the path has for someone on `side`, if that is within the limit and every book can give a whole unit. */
function syntheticLiquidity(market: Market, side: Side, path: Path, limit: Price): Liquidity | undefined {
  if (!mayBeWithin(side, path, limit)) return undefined;
  const sources = path.steps.flatMap(({ market: book, quantity }) =>
    topOf(book, opposite(sideIn(quantity, side)), Math.abs(quantity)),
  );
  if (sources.some((source) => available(source) < source.perUnit)) return undefined;
  const liquidity = priced(market, path.quantity, sources);
  return liquidity && isWithinLimit(side, liquidity.price, limit) ? liquidity : undefined;
}

/** Most paths fail this, which allocates nothing. Pricing the legs can only make the price worse. */
export function mayBeWithin(side: Side, path: Path, limit: Price): boolean {
  let amount = 0;
  for (const { market, quantity } of path.steps) {
    const best = market.side(opposite(sideIn(quantity, side))).best;
    if (best === undefined || market.phase !== 'TRADING') return false;
    amount += quantity * best.price;
  }
  return isWithinLimit(side, amount, limit * path.quantity);
}

/** In a path the best limit could trade with another limit order, so the market orders before it may too. */
function topOf(market: Market, side: Side, perUnit: number): Source[] {
  const { best, unlimited } = market.side(side);
  if (best === undefined) return [];
  const queues = marketOrderRule(market).tradesAt(market, best.price, best.price) ? [unlimited, best] : [best];
  return [{ market, side, price: best.price, queues, perUnit }];
}

function priced(market: Market, perUnit: number, sources: readonly Source[]): Liquidity | undefined {
  const legPrices = priceLegs(sources);
  return legPrices && { price: priceFrom(legPrices, market), perUnit, sources, legPrices };
}

function available({ queues }: Source): number {
  return total(queues, ({ quantity }) => quantity);
}

/** The best price that other books show on one side of this one, and how much a taker would get there. */
export function impliedLevel(market: Market, side: Side): { price: Price; quantity: number } | undefined {
  if (market.phase !== 'TRADING') return undefined;
  const takerSide = opposite(side);
  const noLimit = takerSide === 'BUY' ? Infinity : -Infinity;
  const found = pathsOf(market).flatMap((path) => syntheticLiquidity(market, takerSide, path, noLimit) ?? []);
  if (found.length === 0) return undefined;
  const price = found.map((liquidity) => liquidity.price).reduce((a, b) => (isWithinLimit(takerSide, a, b) ? a : b));

  // Paths may share a book, whose orders trade only once.
  const taken = new Map<BookSide, number>();
  const takenFrom = (source: Source): number => taken.get(source.market.side(source.side)) ?? 0;
  let quantity = 0;
  for (const { sources, perUnit } of found.filter((liquidity) => liquidity.price === price)) {
    const units = Math.min(
      ...sources.map((source) => Math.floor((available(source) - takenFrom(source)) / source.perUnit)),
    );
    for (const source of sources)
      taken.set(source.market.side(source.side), takenFrom(source) + units * source.perUnit);
    quantity += units * perUnit;
  }
  return { price, quantity: Math.min(quantity, MAX_TOTAL_QUANTITY) };
}
