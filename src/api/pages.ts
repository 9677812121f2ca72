import type { Records, TableName } from '../exchange/state/tables.ts';
import type { Optional } from '../exchange/values/input.ts';
import type { Period } from '../store/queries/periods.ts';
import { records } from '../store/tables/mappings.ts';
import type { RowOf } from '../store/tables/models.ts';
import { decodeCursor, NUMBER_KEY } from './cursors.ts';
import { badInput } from './errors.ts';
import { API_LIMITS } from './limits/limits.ts';

export interface PageArguments {
  readonly first: Optional<number>;
  readonly after?: Optional<string>;
  readonly newestFirst?: Optional<boolean>;
}

export interface Connection<T> {
  readonly nodes: readonly T[];
  readonly pageInfo: PageInfo;
}

export interface PageInfo {
  readonly hasNextPage: boolean;
  /** What its cursor is made of. Null for an empty page. */
  readonly end: { readonly list: string; readonly key: string | number; readonly origin: Origin } | null;
}

/**
 * Numbers are given again when commits are lost, so a cursor with one holds only while the position does at which its
 * item was written, or else the present one. A name means the same in any history.
 */
export type Origin = number | 'PRESENT' | 'ANY';

interface Keyed<Item> {
  readonly keyOf: (item: Item) => string | number;
  /** Left out: any. */
  readonly originOf?: (item: Item) => Origin;
}

interface Parsed<Key> {
  readonly format: RegExp;
  readonly parse: (key: string) => Key;
}

/** How a list is sorted: the way of its key into a cursor, and back. */
export type Sorting<Item, Key> = Keyed<Item> & Parsed<Key>;

/** For records whose id is a position, and those that know the position of their last change. */
export const BY_NUMBER: Sorting<{ readonly id: number; readonly position?: number }, number> = {
  format: NUMBER_KEY,
  keyOf: ({ id }) => id,
  originOf: ({ id, position }) => position ?? id,
  parse: Number,
};
export const BY_NAME: Sorting<{ readonly id: string }, string> = { format: /./, keyOf: ({ id }) => id, parse: String };

/** A page as a query needs it. It starts from a key, not an offset, so its cost does not grow with the list. */
export interface Slice<Key> {
  /** A Prisma filter on the key; undefined for the first page. */
  readonly beyond: { readonly gt?: Key; readonly lt?: Key } | undefined;
  readonly direction: 'asc' | 'desc';
  readonly take: number;
}

/** A page of a table's records. */
export async function page<T extends TableName, Key>(
  table: T,
  sorting: NoInfer<Keyed<Records[T]>> & Parsed<Key>,
  args: PageArguments,
  fetch: (slice: Slice<Key>) => Promise<RowOf<NoInfer<T>>[]>,
): Promise<Connection<Records[T]>> {
  const slice = sliceOf(table, sorting, args);
  return connectionOf(table, sorting, await records(table, fetch(slice)), slice.take - 1);
}

export function sliceOf<Key>(
  list: string,
  sorting: Parsed<Key>,
  { first, after, newestFirst }: PageArguments,
): Slice<Key> {
  const key = after == null ? undefined : sorting.parse(decodeCursor(list, after, sorting.format));
  const beyond = key === undefined ? undefined : newestFirst ? { lt: key } : { gt: key };
  return { beyond, direction: newestFirst ? 'desc' : 'asc', take: checkSize('first', first) + 1 };
}

/** The first `size` of the rows fetched. Any beyond them show that there is a next page. */
export function connectionOf<Item>(
  list: string,
  sorting: Keyed<NoInfer<Item>>,
  rows: readonly Item[],
  size: number,
): Connection<Item> {
  const nodes = rows.slice(0, size);
  const last = nodes.at(-1);
  const end = last === undefined ? null : { list, key: sorting.keyOf(last), origin: sorting.originOf?.(last) ?? 'ANY' };
  return { nodes, pageInfo: { hasNextPage: rows.length > nodes.length, end } };
}

/** The arguments of `findMany` for a list sorted by `id`. */
export function byId<Key, const Where extends object>({ beyond, direction, take }: Slice<Key>, where: Where) {
  return { where: { ...where, id: beyond }, orderBy: { id: direction }, take };
}

/** A default in the schema does not stop a client from sending null. */
export function checkSize(name: string, size: Optional<number>): number {
  if (size != null && size >= 1 && size <= API_LIMITS.pageSize) return size;
  throw badInput(`${name} is ${String(size)}; it must be 1 to ${API_LIMITS.pageSize}.`);
}

/** A Prisma filter. */
export function within(period: Optional<Period>): { gte?: Date; lt?: Date } {
  const { from, before } = period ?? {};
  return { ...(from != null && { gte: new Date(from) }), ...(before != null && { lt: new Date(before) }) };
}

/** A Prisma filter. */
export function oneOf<T>(values: Optional<readonly T[]>): { in: T[] } | undefined {
  return values == null ? undefined : { in: [...new Set(values)] };
}
