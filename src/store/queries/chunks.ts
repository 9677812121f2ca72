/** A statement holds at most 65,535 values, and Prisma sends at most 32,766. It cannot split every query that has more. */
export const MAX_KEYS_PER_QUERY = 5000;

/** A Prisma filter. */
export interface In<Key> {
  readonly in: Key[];
}

/** Looks up any number of keys, a bounded number at a time. An order that `find` gives holds within each key only. */
export async function findInChunks<Key, Row>(
  keys: Iterable<Key>,
  find: (keys: In<Key>) => PromiseLike<readonly Row[]>,
): Promise<Row[]> {
  const distinct = [...new Set(keys)];
  const found: (readonly Row[])[] = [];
  for (let start = 0; start < distinct.length; start += MAX_KEYS_PER_QUERY) {
    found.push(await find({ in: distinct.slice(start, start + MAX_KEYS_PER_QUERY) }));
  }
  return found.flat();
}
