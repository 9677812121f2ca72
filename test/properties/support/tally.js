export const total = (items, amountOf) => items.reduce((sum, item) => sum + amountOf(item), 0);

/** Sums by key, as an object without the keys whose sum is zero. */
export function tally(items, keyOf, amountOf) {
  const sums = new Map();
  for (const item of items) sums.set(keyOf(item), (sums.get(keyOf(item)) ?? 0) + amountOf(item));
  return Object.fromEntries([...sums].filter(([, sum]) => sum !== 0));
}

const booksAfter = new WeakMap();

/** The book of each contract that has not expired. They are read once after each turn, however many checks ask. */
export function booksOf(floor) {
  if (!booksAfter.has(floor.last))
    booksAfter.set(
      floor.last,
      floor.rows('instruments').flatMap(({ id }) => floor.market(id).book ?? []),
    );
  return booksAfter.get(floor.last);
}

/** The `levels` or the `entries` of all books, each with its instrument and side. Market orders count as one. */
export function contentsOfBooks(floor, part) {
  const contents = (view) => [
    ...view[part].filter(({ implied }) => !implied),
    { price: null, quantity: view.marketQuantity },
  ];
  return booksOf(floor).flatMap(({ instrumentId, bids, asks }) => [
    ...contents(bids).map((item) => ({ ...item, instrumentId, side: 'BUY' })),
    ...contents(asks).map((item) => ({ ...item, instrumentId, side: 'SELL' })),
  ]);
}

export const levelOf = ({ instrumentId, side, price }) => `${instrumentId} ${side} ${price}`;
export const quantityOf = ({ quantity }) => quantity;
