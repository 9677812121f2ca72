import { total } from './tally.js';

// Small systems of linear equations, by determinants. Slow, and unlike anything in the exchange.

export function subsets(items, size) {
  if (size === 0) return [[]];
  return items.flatMap((item, index) => subsets(items.slice(index + 1), size - 1).map((rest) => [item, ...rest]));
}

function determinant([first, ...others]) {
  if (first === undefined) return 1;
  const minor = (index) => determinant(others.map((row) => row.toSpliced(index, 1)));
  return total([...first.keys()], (index) => (-1) ** index * first[index] * minor(index));
}

/** Cramer's rule: the multiples of n vectors of length n that add up to `target`, as fractions over `divisor`. */
export function solve(vectors, target) {
  const divisor = determinant(vectors);
  if (divisor === 0) return undefined;
  const shares = vectors.map((_, index) => Math.sign(divisor) * determinant(vectors.with(index, target)));
  return { shares, divisor: Math.abs(divisor) };
}

const gcd = (a, b) => (b === 0 ? Math.abs(a) : gcd(b, a % b));

/** Whole multiples of the vectors add up to `target` if it leaves the greatest divisor of their minors as it is. */
export function hasWholeSolution(vectors, target) {
  const divisorOf = (all) => subsets(all, target.length).map(determinant).reduce(gcd, 0);
  return divisorOf(vectors) === divisorOf([...vectors, target]);
}

/** If multiples of zero or more add up to `target`, then some do that use no more vectors than it has entries. */
export function hasSolutionFromZero(vectors, target) {
  return subsets(vectors, target.length).some((some) => solve(some, target)?.shares.every((share) => share >= 0));
}
