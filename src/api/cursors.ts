import { isStorable } from '../exchange/values/input.ts';
import { quoted } from '../exchange/values/rejection.ts';
import type { Mark } from '../store/journal/history.ts';
import { badInput } from './errors.ts';

// A cursor names its list, so that one from another list is refused instead of skipping rows in silence. It may
// begin with a mark, which says in which history its key has a meaning.

const MARK = /^(\d{1,15})@([0-9a-f]{16}) /;

export function encodeCursor(list: string, key: string | number, mark?: Mark): string {
  const prefix = mark?.term == null ? '' : `${mark.position}@${mark.term} `;
  return Buffer.from(`${prefix}${list}:${key}`).toString('base64url');
}

export function markOf(cursor: string): (Mark & { readonly term: string }) | undefined {
  const [, position, term] = MARK.exec(Buffer.from(cursor, 'base64url').toString()) ?? [];
  return term === undefined ? undefined : { position: Number(position), term };
}

export function decodeCursor(list: string, cursor: string, format: RegExp): string {
  const key = Buffer.from(cursor, 'base64url')
    .toString()
    .replace(MARK, '')
    .slice(list.length + 1);
  if (encodeCursor(list, key, markOf(cursor)) === cursor && isStorable(key) && format.test(key)) return key;
  throw badInput(`after is ${quoted(cursor)}, which is no cursor of ${list}.`);
}

export const NUMBER_KEY = /^\d{1,15}$/;

export function streamCursor(position: number, term: string | null = null): string {
  return encodeCursor('a stream', position, { position, term });
}

export function streamPosition(cursor: string): number {
  return Number(decodeCursor('a stream', cursor, NUMBER_KEY));
}
