import { createHash, randomBytes } from 'node:crypto';

/** 256 random bits, so a fast hash is enough. The prefix lets secret scanners recognise one. */
export function newToken(): string {
  return `kontor_${randomBytes(32).toString('base64url')}`;
}

/** For a seed, or an id that must not be guessed. */
export function newSecret(): string {
  return randomBytes(16).toString('hex');
}

export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}
