import { OPERATOR } from '../../exchange/reference/users.ts';
import type { Services } from '../context.ts';
import type { Login } from './directory.ts';

/** Takes the value of an Authorization header: a token of Kontor's own, or one of the identity provider's. */
export async function authenticate({ sources, oidc }: Services, authorization: unknown): Promise<Login | undefined> {
  const token = typeof authorization === 'string' ? /^Bearer +(\S+)$/i.exec(authorization)?.[1] : undefined;
  if (token === undefined) return undefined;
  // The token may have been issued, or withdrawn, a moment ago on another node.
  await sources.sequencer.catchUp();
  const own = sources.directory.loginByToken(token);
  if (own) return own;
  const claims = await oidc?.verify(token);
  // The operator cannot be disabled, so whoever gets that name from a provider could never be shut out.
  return claims && claims.userId !== OPERATOR.id ? sources.directory.login({ ...claims, tokenHash: null }) : undefined;
}
