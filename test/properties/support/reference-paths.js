import { hasSolutionFromZero, hasWholeSolution, solve, subsets } from './algebra.js';
import { legsOf, lotOf, productOf, sideOf, signOf, smallest, unfilled } from './instruments.js';
import { total } from './tally.js';

// § 25(3) by brute force: every set of up to three other books is tried.

const contractsIn = (tape, ids) => [...new Set(ids.flatMap((id) => legsOf(tape, id).map((leg) => leg.instrumentId)))];
const ratioIn = (tape, id, contract) => legsOf(tape, id).find((leg) => leg.instrumentId === contract)?.ratio ?? 0;

/** How much of each book amounts to one of the target, if every book is needed for that. */
function pathThrough(tape, target, books) {
  const contracts = contractsIn(tape, [target, ...books]);
  const ratios = (id, some) => some.map((contract) => ratioIn(tape, id, contract));
  const solveIn = (some) =>
    solve(
      books.map((id) => ratios(id, some)),
      ratios(target, some),
    );
  const { shares, divisor } = subsets(contracts, books.length).map(solveIn).find(Boolean) ?? {};
  if (shares === undefined || shares.includes(0)) return [];
  const steps = books.map((id, index) => ({ id, share: shares[index] }));
  const addsUp = (contract) =>
    total(steps, ({ id, share }) => share * ratioIn(tape, id, contract)) === divisor * ratioIn(tape, target, contract);
  return contracts.every(addsUp) ? [{ steps, divisor }] : [];
}

const knownPaths = new Map();

function pathsTo(tape, target) {
  const ids = tape.instruments.map(({ id }) => id);
  const key = `${target} in ${ids.map((id) => [id, ...legsOf(tape, id).map(({ ratio }) => ratio)])}`;
  if (!knownPaths.has(key)) {
    const others = ids.filter((id) => id !== target);
    const candidates = [1, 2, 3].flatMap((size) => subsets(others, size));
    knownPaths.set(
      key,
      candidates.flatMap((books) => pathThrough(tape, target, books)),
    );
  }
  return knownPaths.get(key);
}

/** Whether there are permitted leg prices, in millionths, at which each of these books trades at its own price. */
export function hasExactLegPrices(tape, books) {
  const prices = books.map(({ price }) => price);
  const legs = contractsIn(
    tape,
    books.map(({ id }) => id),
  ).map((contract) => ({
    ratios: books.map(({ id }) => ratioIn(tape, id, contract)),
    mayFall: productOf(tape, contract).negativePrices,
  }));
  const rising = legs.map(({ ratios }) => ratios);
  const falling = legs.filter(({ mayFall }) => mayFall).map(({ ratios }) => ratios.map((ratio) => -ratio));
  return hasWholeSolution(rising, prices) && hasSolutionFromZero([...rising, ...falling], prices);
}

/** § 25(3): the lower, the earlier at one price. */
export const precedenceOf = (tape, ids) => [
  ids.length,
  Math.min(...ids.map((id) => tape.row('instruments', id).expiresAt)),
];

/**
 * What the paths offer a taker on `side`: a `price`, for multiples of `unit`, from the best `orders` of some `books`.
 * A path whose leg prices would have to be rounded is left out, so the exchange may offer more, but never less.
 */
export function syntheticOffers(tape, target, side) {
  return pathsTo(tape, target).flatMap(({ steps, divisor }) => {
    const books = [];
    for (const { id, share } of steps) {
      const { unlimited, best, price } = tape.queue(id, sideOf(-share * signOf(side)));
      if (price === undefined || tape.row('instruments', id).phase !== 'TRADING') return [];
      books.push({ id, share, price, orders: tape.admitsMarketOrders(id) ? [...unlimited, ...best] : best });
    }
    const isWholeLots = (count) =>
      count % lotOf(tape, target) === 0 &&
      books.every(({ id, share }) => (count * share) % (divisor * lotOf(tape, id)) === 0);
    const unit = smallest(isWholeLots);
    const hasUnit = ({ orders, share }) => total(orders, unfilled) * divisor >= unit * Math.abs(share);
    if (!books.every(hasUnit) || !hasExactLegPrices(tape, books)) return [];
    const price = total(books, (book) => book.share * book.price) / divisor;
    return { price, unit, books: books.map(({ id }) => id), orders: books.flatMap(({ orders }) => orders) };
  });
}

/** The limits that other books amount to on one side of the target, whatever their sizes and leg prices. */
export function impliedPrices(tape, target, side) {
  return pathsTo(tape, target).map(
    ({ steps, divisor }) =>
      total(steps, ({ id, share }) => share * tape.queue(id, sideOf(share * signOf(side))).price) / divisor,
  );
}

/** The same as `syntheticOffers`, with the best limit of the target's own book, which goes through no other. */
export function offersTo(tape, target, side) {
  const { best, price } = tape.queue(target, sideOf(-signOf(side)));
  const direct = price === undefined ? [] : [{ price, unit: 1, books: [], orders: best }];
  return [...direct, ...syntheticOffers(tape, target, side)];
}
