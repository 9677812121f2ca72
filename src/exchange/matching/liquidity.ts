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

/** § 25(2)-(3): the best price within the limit. At one price the book itself comes before any path. */
export function bestLiquidity(
  market: Market,
  taker: Order,
  limit: Price,
  quantity: number,
  paths: readonly Path[],
): Liquidity | undefined {
  let best = directLiquidity(market, taker, limit);
  for (const path of paths) {
    if (path.quantity > quantity) continue;
    const liquidity = syntheticLiquidity(market, taker.side, path, best?.price ?? limit);
    if (liquidity && liquidity.price !== best?.price) best = liquidity;
  }
  return best;
}

/** § 25(5), § 27(1): waiting market orders first, then the best limit, at its price. */
function directLiquidity(market: Market, taker: Order, limit: Price): Liquidity | undefined {
  const side = opposite(taker.side);
  const { best, unlimited } = market.side(side);
  const meetingPrice = unlimited.first && marketOrderRule(market).meetingPrice(market, taker, best?.price);
  const queue = meetingPrice === undefined ? best : unlimited;
  const price = meetingPrice ?? best?.price;
  if (queue === undefined || price === undefined || !isWithinLimit(taker.side, price, limit)) return undefined;
  return priced(market, 1, [{ market, side, price, queues: [queue], perUnit: 1 }]);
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

function topOf(market: Market, side: Side, perUnit: number): Source[] {
  const { best, unlimited } = market.side(side);
  if (best === undefined) return [];
  const queues = marketOrderRule(market).tradesAt(market, best.price) ? [unlimited, best] : [best];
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
