import { jwtVerify, type JWTVerifyGetKey, type JWTVerifyResult } from 'jose';
import type { Logger } from 'pino';
import type { OidcIdentity } from '../../exchange/records/user.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { isAccessToken, type AccessTokenMark } from './access-tokens.ts';
import { KeysOutOfReach, openKeySet } from './key-set.ts';

export interface OidcOptions {
  readonly issuer: string;
  readonly audience: string;
  /** The address of the provider's key set, or the path of a file that holds it. */
  readonly keys: string;
  /** The claim that holds the subject. */
  readonly userClaim: string;
  /** Left out: an ID token passes too. */
  readonly accessTokens?: AccessTokenMark | undefined;
}

interface Claims {
  readonly identity: OidcIdentity;
  readonly expiresAt: Instant;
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

/** Takes an identity provider's word for who is calling. The user's role and member are Kontor's to know. */
export class Oidc {
  readonly #keys: JWTVerifyGetKey;

  constructor(
    private readonly options: OidcOptions,
    logger: Logger,
  ) {
    this.#keys = openKeySet(options.keys, logger);
  }

  /** Undefined for a token that is not valid. */
  async verify(token: string): Promise<Claims | KeysOutOfReach | undefined> {
    const { issuer, userClaim, accessTokens } = this.options;
    const verified = await this.#check(token);
    if (verified instanceof KeysOutOfReach) return verified;
    if (verified === undefined || (accessTokens && !isAccessToken(verified, accessTokens))) return undefined;
    const { [userClaim]: subject, exp = 0 } = verified.payload;
    return typeof subject === 'string' ? { identity: { issuer, subject }, expiresAt: exp * 1000 } : undefined;
  }

  async #check(token: string): Promise<JWTVerifyResult | KeysOutOfReach | undefined> {
    const { issuer, audience } = this.options;
    const checks = {
      issuer,
      audience,
      algorithms: ALGORITHMS,
      requiredClaims: ['exp'],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    };
    try {
      return await jwtVerify(token, this.#keys, checks);
    } catch (error) {
      return error instanceof KeysOutOfReach ? error : undefined;
    }
  }
}
