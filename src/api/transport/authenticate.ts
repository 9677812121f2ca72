import type { Services } from '../context.ts';
import type { Login } from '../security/directory.ts';
import { KeysOutOfReach } from '../security/key-set.ts';

/** Takes the value of an Authorization header: a token of Kontor's own, or one of the identity provider's. */
export async function authenticate(
  { sources, oidc }: Services,
  authorization: unknown,
): Promise<Login | KeysOutOfReach | undefined> {
  const token = typeof authorization === 'string' ? /^Bearer +(\S+)$/i.exec(authorization)?.[1] : undefined;
  if (token === undefined) return undefined;
  // The token may have been issued, or withdrawn, a moment ago on another node.
  await sources.sequencer.catchUp();
  const own = sources.directory.loginByToken(token);
  if (own) return own;
  const claims = await oidc?.verify(token);
  if (claims instanceof KeysOutOfReach) return claims;
  return claims && sources.directory.loginByIdentity(claims.identity, claims.expiresAt);
}
