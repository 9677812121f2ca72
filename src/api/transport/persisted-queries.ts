import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';

const MOST_CHARACTERS = 4_000_000;
const MOST_DOCUMENTS = 5000;

/** Apollo's automatic persisted queries. A client whose hash is unknown, as after a restart, sends its text again. */
export class PersistedQueries {
  readonly #sources = new LRUCache<string, string>({
    max: MOST_DOCUMENTS,
    maxSize: MOST_CHARACTERS,
    sizeCalculation: (source) => source.length,
  });

  find(hash: string): string | undefined {
    return this.#sources.get(hash.toLowerCase());
  }

  /** Under its true hash, whatever the client claims, so that nobody can put a document in the place of another. */
  keep(source: string): void {
    this.#sources.set(createHash('sha256').update(source).digest('hex'), source);
  }
}
