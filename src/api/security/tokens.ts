import { createHash, randomBytes } from 'node:crypto';

/** 256 random bits, so a fast hash is enough. The prefix lets secret scanners recognise one. */
export function newToken(): string {
  return `kontor_${randomBytes(32).toString('base64url')}`;
}

export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}
