import { createPublicKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import {
  createLocalJWKSet,
  createRemoteJWKSet,
  errors,
  type JSONWebKeySet,
  type JWK,
  type JWSHeaderParameters,
  type JWTVerifyGetKey,
} from 'jose';
import type { Logger } from 'pino';

/** After a fetch, good or bad, the provider is left alone for this long, whatever tokens arrive. */
export const FETCH_PAUSE_SECONDS = 5;
/** Older keys are fetched again, so that one that the provider has withdrawn stops working. */
const FRESH_MILLISECONDS = 10 * 60_000;
/** While the provider is out of reach, keys serve until they are this old. */
const USABLE_MILLISECONDS = 60 * 60_000;
const LEAST_RSA_BITS = 2048;
const LOOPBACK = ['127.0.0.1', '[::1]', 'localhost'];

/** A token could not be judged, and may well be valid. */
export class KeysOutOfReach extends Error {
  constructor() {
    super("The identity provider's keys are out of reach.");
  }
}

/** Takes the address of a provider's key set, or the path of a file that holds it. */
export function openKeySet(source: string, logger: Logger): JWTVerifyGetKey {
  if (!/^https?:\/\//.test(source)) return readKeys(source);
  const keySet = new RemoteKeySet(new URL(source), logger);
  return (header) => keySet.find(header);
}

/** The remote set of jose fetches for every token while fetching fails, and then drops the keys that it knows. */
export class RemoteKeySet {
  readonly #remote: ReturnType<typeof createRemoteJWKSet>;
  #keys: ReturnType<typeof createLocalJWKSet> | undefined;
  #fetchedAt = -Infinity;
  #triedAt = -Infinity;
  #isFailing = false;
  #fetching: Promise<void> | undefined;

  constructor(
    url: URL,
    private readonly logger: Logger,
    private readonly now = () => performance.now(),
  ) {
    // Whoever could alter the keys on their way could sign in as anyone.
    if (url.protocol !== 'https:' && !LOOPBACK.includes(url.hostname)) {
      throw new Error('The address of a key set must begin with https://, unless it is on this machine.');
    }
    this.#remote = createRemoteJWKSet(url);
  }

  async find(header: JWSHeaderParameters) {
    if (this.#age >= FRESH_MILLISECONDS) {
      const refreshed = this.#refresh();
      // A provider that is known to hang must not hold up the tokens whose keys are at hand.
      if (!this.#isFailing || this.#age >= USABLE_MILLISECONDS) await refreshed;
    }
    try {
      return await this.#known(header);
    } catch (error) {
      if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
    }
    // The provider may have a new key.
    await this.#refresh();
    if (this.#isFailing) throw new KeysOutOfReach();
    return this.#known(header);
  }

  get #age(): number {
    return this.now() - this.#fetchedAt;
  }

  #known(header: JWSHeaderParameters) {
    if (this.#keys === undefined || this.#age >= USABLE_MILLISECONDS) throw new KeysOutOfReach();
    return this.#keys(header);
  }

  async #refresh(): Promise<void> {
    if (this.now() - this.#triedAt < FETCH_PAUSE_SECONDS * 1000) return;
    await (this.#fetching ??= this.#fetch().finally(() => (this.#fetching = undefined)));
  }

  async #fetch(): Promise<void> {
    try {
      await this.#remote.reload();
      const keys = this.#remote.jwks()?.keys.filter(isPublicKey) ?? [];
      if (keys.length === 0) throw new Error('The key set holds no usable public key.');
      this.#keys = createLocalJWKSet({ keys });
      this.#fetchedAt = this.now();
      this.#isFailing = false;
    } catch (error) {
      this.#isFailing = true;
      this.logger.warn({ err: error }, "The identity provider's keys are out of reach.");
    }
    this.#triedAt = this.now();
  }
}

function isPublicKey(key: JWK): boolean {
  try {
    const { asymmetricKeyDetails } = createPublicKey({ key: { ...key }, format: 'jwk' });
    return key.d === undefined && (asymmetricKeyDetails?.modulusLength ?? Infinity) >= LEAST_RSA_BITS;
  } catch {
    return false;
  }
}

function readKeys(path: string): JWTVerifyGetKey {
  try {
    return createLocalJWKSet(JSON.parse(readFileSync(path, 'utf8').trim()) as JSONWebKeySet);
  } catch (error) {
    throw new Error(`Cannot read a key set from ${path}`, { cause: error });
  }
}
