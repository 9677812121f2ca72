import { readFileSync } from 'node:fs';
import {
  createLocalJWKSet,
  createRemoteJWKSet,
  errors,
  jwtVerify,
  type JSONWebKeySet,
  type JWTVerifyGetKey,
} from 'jose';
import type { Logger } from 'pino';
import type { Instant } from '../../exchange/calendar/time.ts';

export interface OidcOptions {
  readonly issuer: string;
  readonly audience: string;
  /** The address of the provider's key set, or the path of a file that holds it. */
  readonly keys: string;
  /** The claim that holds the id of the Kontor user. */
  readonly userClaim: string;
}

/** A key set is public, so nothing signed with a shared secret can be trusted by it. */
const ALGORITHMS = [
  'RS256',
  'RS384',
  'RS512',
  'PS256',
  'PS384',
  'PS512',
  'ES256',
  'ES384',
  'ES512',
  'EdDSA',
  'Ed25519',
];
const CLOCK_TOLERANCE_SECONDS = 5;
/** The provider's answer was late, an error, or no key set. Every other code is the token's fault. */
const PROVIDER_FAULTS = [errors.JWKSTimeout.code, errors.JOSEError.code, errors.JWKSInvalid.code];
const LOOPBACK = ['127.0.0.1', '[::1]', 'localhost'];

/** Takes an identity provider's word for who is calling. The user's role and member are Kontor's to know. */
export class Oidc {
  readonly #keys: JWTVerifyGetKey;

  constructor(
    private readonly options: OidcOptions,
    private readonly logger: Logger,
  ) {
    const { keys } = options;
    this.#keys = /^https?:\/\//.test(keys) ? fetchKeys(new URL(keys)) : readKeys(keys);
  }

  async verify(token: string): Promise<{ readonly userId: string; readonly expiresAt: Instant } | undefined> {
    const { issuer, audience, userClaim } = this.options;
    const checks = {
      issuer,
      audience,
      algorithms: ALGORITHMS,
      requiredClaims: ['exp'],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    };
    try {
      const { payload } = await jwtVerify(token, this.#keys, checks);
      const userId = payload[userClaim];
      return typeof userId === 'string' ? { userId, expiresAt: (payload.exp ?? 0) * 1000 } : undefined;
    } catch (error) {
      if (!(error instanceof errors.JOSEError) || PROVIDER_FAULTS.includes(error.code)) {
        this.logger.warn({ err: error }, "The identity provider's keys are out of reach.");
      }
      return undefined;
    }
  }
}

/** Whoever could alter the keys on their way could sign in as anyone. */
function fetchKeys(url: URL): JWTVerifyGetKey {
  if (url.protocol === 'https:' || LOOPBACK.includes(url.hostname)) return createRemoteJWKSet(url);
  throw new Error('The address of a key set must begin with https://, unless it is on this machine.');
}

function readKeys(path: string): JWTVerifyGetKey {
  try {
    return createLocalJWKSet(JSON.parse(readFileSync(path, 'utf8').trim()) as JSONWebKeySet);
  } catch (error) {
    throw new Error(`Cannot read a key set from ${path}`, { cause: error });
  }
}
