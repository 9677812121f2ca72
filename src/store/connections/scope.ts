import { createHash } from 'node:crypto';
import { DEFAULT_SCHEMA, schemaOf } from './database-url.ts';

// Locks, channels and the names of sessions belong to a whole database, which venues in several schemas may share.
// Those of the schema `public` never change, so that nodes of two releases see each other.

const KONT = 0x4b4f4e54;
const LOCKS = { migration: 1, leader: 2, watcher: 3 };

/** The two halves of the key of one of a venue's advisory locks. Neither is negative, as `pg_locks` shows them. */
export function lockKey(url: string, lock: keyof typeof LOCKS): [number, number] {
  const digest = digestOf(url);
  if (digest === undefined) return [KONT, LOCKS[lock]];
  return [digest.readUInt32BE(0) >>> 1, digest.readUIntBE(4, 3) * 16 + LOCKS[lock]];
}

/** A name that no other venue of the database uses. It gains no space, and at most 13 characters. */
export function scopedName(url: string, name: string): string {
  const digest = digestOf(url);
  return digest === undefined ? name : `${name}-${digest.toString('hex', 0, 6)}`;
}

function digestOf(url: string): Buffer | undefined {
  const schema = schemaOf(url);
  return schema === DEFAULT_SCHEMA ? undefined : createHash('sha256').update(schema).digest();
}
