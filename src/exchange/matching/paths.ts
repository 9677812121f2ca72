import type { Market, Path } from '../book/market.ts';
import { gcd, lotFactor } from '../values/integers.ts';
import { sortedById } from '../values/keys.ts';

/** § 25(3). */
const MAX_BOOK_SIDES = 3;

const NO_PATHS: readonly Path[] = [];

/** The market's synthetic paths, in their order of priority at one price. */
export function pathsOf(market: Market): readonly Path[] {
  if (!market.isCombination && market.combinations.size === 0) return NO_PATHS;
  const known = market.knownPaths.get(market);
  if (known) return known;
  const combinations = market.isCombination ? [market] : sortedById(market.combinations);
  const paths = combinations.every(({ rules }) => rules.paths === 'ANY')
    ? findPaths(market)
    : combinations.flatMap((combination) => pathThrough(market, combination) ?? []).sort(byPriority);
  market.knownPaths.set(market, paths);
  return paths;
}

/**
 * 2013 § 20(6), § 33(1): where implied orders are not executable, an order in a single contract only sees them.
 * It is the combined order that trades with the books of its legs.
 */
export function executesImplied({ isCombination, rules }: Market): boolean {
  return isCombination || rules.executesImplied;
}

/** Those through which an order in the market can take. 0028a § 42(3): in options, only if it asks for that. */
export function pathsToTake(market: Market, againstLegs: boolean): readonly Path[] {
  const mayTake = market.rules.paths === 'LEGS_ON_REQUEST' ? againstLegs : executesImplied(market);
  return mayTake ? pathsOf(market) : NO_PATHS;
}

function findPaths(target: Market): Path[] {
  const found = new Map<string, Path | undefined>();
  function extend(books: readonly Market[]): void {
    const lonely = lonelyLeg([target, ...books]);
    if (lonely === undefined) {
      const sorted = sortedById(books);
      const name = sorted.map(({ id }) => id).join(' ');
      if (!found.has(name)) found.set(name, solve(target, sorted));
      if (found.get(name)) return;
    }
    if (books.length === MAX_BOOK_SIDES) return;
    // A leg that only one book has must be in the next, which keeps the search narrow.
    for (const leg of lonely ? [lonely] : legsOf([target, ...books])) {
      for (const book of [leg, ...leg.combinations])
        if (book !== target && !books.includes(book)) extend([...books, book]);
    }
  }
  extend([]);
  const byName = [...found].sort(([one], [other]) => (one < other ? -1 : 1));
  return byName.flatMap(([, path]) => path ?? []).sort(byPriority);
}

/** 0028a § 42(2)-(3), 2013 § 38(2): there a path is one combination with all of its legs, and no more. */
function pathThrough(target: Market, combination: Market): Path | undefined {
  const { paths } = combination.rules;
  if (paths === 'LEGS_ON_REQUEST' && combination !== target) return undefined;
  if (paths === 'LEGS_OF_TIME_SPREADS' && !combination.isTimeSpread) return undefined;
  return solve(target, sortedById([combination, ...legsOf([combination])].filter((book) => book !== target)));
}

function legsOf(books: readonly Market[]): Market[] {
  return [...new Set(books.flatMap(({ legs }) => legs.map(({ market }) => market)))];
}

function lonelyLeg(books: readonly Market[]): Market | undefined {
  const legs = books.flatMap((book) => book.legs.map(({ market }) => market));
  return legs.find((leg) => legs.indexOf(leg) === legs.lastIndexOf(leg));
}

/** Fewer book sides first, then the path with the nearest expiry. */
function byPriority(one: Path, other: Path): number {
  const expiries = ({ steps }: Path): number[] =>
    legsOf(steps.map(({ market }) => market))
      .map(({ instrument }) => instrument.expiresAt)
      .sort((a, b) => a - b);
  if (one.steps.length !== other.steps.length) return one.steps.length - other.steps.length;
  const [ones, others] = [expiries(one), expiries(other)];
  const differences = ones.map((expiry, index) => expiry - (others[index] ?? Infinity));
  return differences.find((difference) => difference !== 0) ?? others.length - ones.length;
}

/** The whole quantities of these books that amount to the target, if there are any and every book is needed. */
function solve(target: Market, books: readonly Market[]): Path | undefined {
  const all = [...books, target];
  const weights = cancellingWeights(all);
  if (weights === undefined || weights.includes(0)) return undefined;
  const parts = all.map((market, index) => ({ market, quantity: weights[index] ?? 0, lotSize: market.lotSize }));
  const own = weights.at(-1) ?? 0;
  const factor = lotFactor(parts) * Math.sign(own);
  const steps = parts.slice(0, -1).map(({ market, quantity }) => ({ market, quantity: -quantity * factor }));
  return { quantity: own * factor, steps };
}

/**
 * Weights under which the books' legs cancel out, by elimination in whole numbers. A row is a book's ratio
 * in each leg, followed by how much of each book has gone into the row.
 */
function cancellingWeights(books: readonly Market[]): number[] | undefined {
  const legs = legsOf(books);
  const reduced: { readonly row: number[]; readonly pivot: number }[] = [];
  for (const book of books) {
    const ratios = legs.map((leg) => book.legs.find(({ market }) => market === leg)?.ratio ?? 0);
    const start = [...ratios, ...books.map((other) => Number(other === book))];
    const row = reduced.reduce((current, earlier) => eliminate(current, earlier.row, earlier.pivot), start);
    const pivot = row.findIndex((value) => value !== 0);
    if (pivot >= legs.length) return row.slice(legs.length);
    reduced.push({ row, pivot });
  }
  return undefined;
}

function eliminate(row: readonly number[], by: readonly number[], column: number): number[] {
  const [own, other] = [row[column] ?? 0, by[column] ?? 0];
  const combined = row.map((value, index) => value * other - (by[index] ?? 0) * own);
  const divisor = gcd(combined);
  return combined.map((value) => value / divisor);
}
