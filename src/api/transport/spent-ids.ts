import { LRUCache } from 'lru-cache';

const MAX_KEPT_PER_USER = 1000;

/** The UUIDs of operations that their clients have seen to the end. One that comes again is meant as new. */
export class SpentIds {
  readonly #byUser = new Map<string, LRUCache<string, true>>();

  add(userId: string, ids: readonly string[]): void {
    if (ids.length === 0) return;
    const spent = this.#byUser.get(userId) ?? new LRUCache<string, true>({ max: MAX_KEPT_PER_USER });
    for (const id of ids) spent.set(id, true);
    this.#byUser.set(userId, spent);
  }

  has(userId: string, id: string): boolean {
    return this.#byUser.get(userId)?.get(id) ?? false;
  }
}
