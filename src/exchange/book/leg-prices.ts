import { gcd, total } from '../values/integers.ts';
import { MAX_PRICE, roundDownToTick, type Price } from '../values/price.ts';
import { isWithinLimit, type Side } from '../values/side.ts';
import { effectOn, neutralMoves, type Move } from './leg-moves.ts';
import type { Leg, Market } from './market.ts';

/** The price of each single contract in one execution. */
export type LegPrices = ReadonlyMap<Market, Price>;

/** Resting orders on one side of a book, and the price they are to get. */
export interface RestingPrice {
  readonly market: Market;
  readonly side: Side;
  readonly price: Price;
}

/** § 22(1): a combination's price is the sum of ratio × leg price. Legs without a price are left out. */
export function priceFrom(prices: LegPrices, { legs }: Market): Price {
  return total(legs, ({ market, ratio }) => ratio * (prices.get(market) ?? 0));
}

type Draft = Map<Market, Price>;

/**
 * Leg prices at which every resting order gets its own price or, failing that, a better one; else none. Orders in
 * single contracts set their legs' prices. The other legs start at their estimated prices, and each combination in
 * turn is brought to its price by moves that leave the earlier ones at theirs. One leg of each may be without an
 * estimate, if it can follow from the others.
 */
export function priceLegs(resting: readonly RestingPrice[]): LegPrices | undefined {
  let prices: Draft = new Map();
  for (const { market, price } of resting) if (!market.isCombination) prices.set(market, price);
  const openLegs = ({ market }: RestingPrice): Leg[] => market.legs.filter((leg) => !prices.has(leg.market));

  const combinations = resting.filter(({ market }) => market.isCombination);
  let moves: Move[] = [];
  for (;;) {
    const next = combinations.sort((a, b) => openLegs(a).length - openLegs(b).length).shift();
    if (next === undefined) return prices;
    const open = openLegs(next).map(({ market }) => market);
    for (const market of open.sort((a, b) => doubtAbout(a) - doubtAbout(b))) {
      // For a leg without an estimate, zero is only where its move starts.
      prices.set(market, Math.max(market.estimatedPrice ?? 0, lowestPrice(market)));
      moves.push(new Map([[market, 1]]));
    }
    const unknown = open.filter(({ estimatedPrice }) => estimatedPrice === null).length;
    if (unknown === 0) prices = bringToPrice(next, prices, moves);
    else if (unknown > 1 || !moveInOrder(next, prices, movesOf(next.market, moves))) return undefined;
    // Beyond this, the sums for a further combination would no longer be exact.
    if (resting.length > 1 && [...prices.values()].some((price) => Math.abs(price) > MAX_PRICE)) return undefined;
    if (!isWithinLimit(next.side, priceFrom(prices, next.market), next.price)) return undefined;
    if (combinations.length > 0) moves = neutralMoves(next.market, moves);
  }
}

/** The leg whose price is least well founded comes last, and so follows from the others. */
function doubtAbout({ referencePrice, estimatedPrice }: Market): number {
  return Number(referencePrice === null) + Number(estimatedPrice === null);
}

function movesOf(combination: Market, moves: readonly Move[]): Move[] {
  return moves.filter((move) => effectOn(combination, move) !== 0);
}

/**
 * The last leg follows from the others. If it would go below zero where it may not, an earlier one follows instead.
 * If none can do so alone, each goes as far as it may.
 */
function bringToPrice(target: RestingPrice, start: LegPrices, available: readonly Move[]): Draft {
  const moves = movesOf(target.market, available);
  for (const follower of moves.toReversed()) {
    const prices = new Map(start);
    if (moveInOrder(target, prices, [...moves.filter((move) => move !== follower), follower])) return prices;
  }
  const prices = new Map(start);
  while (moves.length > 0 && !moveInOrder(target, prices, moves)) moves.pop();
  return prices;
}

/** Returns false if a leg's lowest price was in the way. */
function moveInOrder(target: RestingPrice, prices: Draft, moves: readonly Move[]): boolean {
  const effects = moves.map((move) => effectOn(target.market, move));
  let isFree = true;
  for (const [index, move] of moves.entries()) {
    const gap = target.price - priceFrom(prices, target.market);
    const later = effects.slice(index + 1);
    const steps =
      later.length > 0 ? nudge(gap, effectOn(target.market, move), gcd(later)) : follow(gap, target, prices, move);
    if (makeMove(prices, move, steps) !== steps) isFree = false;
  }
  return isFree;
}

/** The few millionths it may take for the later moves to divide what is left. */
function nudge(gap: Price, effect: number, divisor: number): number {
  for (let steps = 0; steps < divisor; steps++) if ((gap - effect * steps) % divisor === 0) return steps;
  return 0;
}

/** A gap that cannot be divided is rounded in favour of the resting order: to a tick, if one leg moves alone. */
function follow(gap: Price, { market, side }: RestingPrice, prices: LegPrices, move: Move): number {
  const effect = effectOn(market, move);
  if (gap % effect === 0) return gap / effect;
  const [leg] = move.size === 1 ? move.keys() : [];
  const [from, tickSize] = leg ? [prices.get(leg) ?? 0, leg.tickSize] : [0, 1];
  const [amount, step] = [gap + effect * from, Math.abs(effect) * tickSize];
  return (side === 'BUY' ? roundDownToTick(amount, step) : -roundDownToTick(-amount, step)) / effect - from;
}

/** Makes the move as far as every leg's lowest price allows. Returns the steps made. */
function makeMove(prices: Draft, move: Move, wanted: number): number {
  let steps = wanted;
  for (const [market, weight] of move) {
    const room = (prices.get(market) ?? 0) - lowestPrice(market);
    if (steps * weight < -room) steps = Math.trunc(-room / weight);
  }
  for (const [market, weight] of move) prices.set(market, (prices.get(market) ?? 0) + steps * weight);
  return steps;
}

function lowestPrice(market: Market): Price {
  return market.negativePrices ? -Infinity : 0;
}
