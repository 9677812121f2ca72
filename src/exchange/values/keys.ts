export type Key = string | number;

/** A key of several parts. No id contains a space. */
export function keyOf(...parts: readonly Key[]): string {
  return parts.join(' ');
}

/** An order that a restart does not change. */
export function sortedById<T extends { readonly id: Key }>(records: Iterable<T>): T[] {
  return [...records].sort((a, b) => (a.id < b.id ? -1 : 1));
}

/** By time priority, the earliest first. */
export function sortedByRank<T extends { readonly rank: number }>(records: Iterable<T>): T[] {
  return [...records].sort((a, b) => a.rank - b.rank);
}
