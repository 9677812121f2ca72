import { LRUCache } from 'lru-cache';
import { Bookmark } from '../streams/resends.ts';

const KEPT_MILLISECONDS = 60 * 60_000;
const MAX_KEPT_PER_USER = 1000;

/** The places of subscriptions that their clients may send again, by user and by fingerprint. */
export class Bookmarks {
  readonly #running = new Map<string, Bookmark>();
  readonly #cutByUser = new Map<string, LRUCache<string, Bookmark>>();

  /** The subscription may still be running, if the client has noticed a dead line first. */
  open(userId: string, key: string): Bookmark {
    const cut = this.#cutByUser.get(userId);
    const bookmark = (this.#running.get(key) ?? cut?.get(key))?.copy() ?? new Bookmark();
    cut?.delete(key);
    this.#running.set(key, bookmark);
    return bookmark;
  }

  /** Keeps the place unless the client itself has ended the subscription, and so will not send it again. */
  close(userId: string, key: string, bookmark: Bookmark, isKept: boolean): void {
    if (this.#running.get(key) !== bookmark) return;
    this.#running.delete(key);
    if (!isKept) return;
    const cut = this.#cutByUser.get(userId) ?? new LRUCache({ max: MAX_KEPT_PER_USER, ttl: KEPT_MILLISECONDS });
    this.#cutByUser.set(userId, cut.set(key, bookmark.copy()));
  }
}
