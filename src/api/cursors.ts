import { isStorable } from '../exchange/input.ts';
import { quoted } from '../exchange/rejection.ts';
import { badInput } from './errors.ts';

// A cursor names its list, so that one from another list is refused instead of skipping rows in silence.

export function encodeCursor(list: string, key: string | number): string {
  return Buffer.from(`${list}:${key}`).toString('base64url');
}

export function decodeCursor(list: string, cursor: string, format: RegExp): string {
  const key = Buffer.from(cursor, 'base64url')
    .toString()
    .slice(list.length + 1);
  if (encodeCursor(list, key) === cursor && isStorable(key) && format.test(key)) return key;
  throw badInput(`after is ${quoted(cursor)}, which is no cursor of ${list}.`);
}

export const NUMBER_KEY = /^\d{1,15}$/;

export function streamCursor(position: number): string {
  return encodeCursor('a stream', position);
}

export function streamPosition(cursor: string): number {
  return Number(decodeCursor('a stream', cursor, NUMBER_KEY));
}
