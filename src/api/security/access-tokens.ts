import type { JWTVerifyResult } from 'jose';

/** How a provider tells its access tokens from its ID tokens: as RFC 9068 says, or by a claim of its own. */
export type AccessTokenMark = 'rfc9068' | { readonly claim: string; readonly value: string | undefined };

/** Reads `rfc9068`, `claim:NAME` or `claim:NAME=VALUE`. */
export function parseAccessTokenMark(text: string): AccessTokenMark | undefined {
  if (text === 'rfc9068') return text;
  const [, claim, value] = /^claim:([^\s=]+)(?:=(\S+))?$/.exec(text) ?? [];
  return claim === undefined ? undefined : { claim, value };
}

export function isAccessToken({ protectedHeader, payload }: JWTVerifyResult, mark: AccessTokenMark): boolean {
  const type: unknown = protectedHeader.typ;
  if (mark === 'rfc9068') return typeof type === 'string' && /^(application\/)?at\+jwt$/i.test(type);
  const given = Object.hasOwn(payload, mark.claim) ? payload[mark.claim] : undefined;
  if (mark.value === undefined) return given != null;
  // Scopes are a list with some providers, and words in one string with others.
  const values: unknown[] = typeof given === 'string' ? given.split(' ') : [given].flat();
  return values.includes(mark.value);
}
