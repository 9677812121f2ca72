import { invalid, quoted, type Rejection } from './rejection.ts';

/** A field that a caller may leave out or set to null. */
export type Optional<T> = T | null | undefined;

export const MAX_REFERENCE_LENGTH = 128;
export const MAX_NAME_LENGTH = 200;
export const MAX_PROSE_LENGTH = 2000;

const ID = /^[A-Za-z0-9][\w.:@+/-]{0,63}$/;
const SERIAL = /^[1-9]\d{0,14}$/;

/** Whether the operator could have given this id to a member, user, product or instrument. */
export function isId(text: string): boolean {
  return ID.test(text);
}

export function checkId(field: string, id: Optional<string>): Rejection | undefined {
  if (id == null || isId(id)) return undefined;
  return invalid(
    `${field} is ${quoted(id)}; an id has 1 to 64 letters, digits or . _ : @ + / - and starts with a letter or digit.`,
  );
}

/** The number behind an id that the exchange gave out, or 0, which it never gives out. */
export function serialOf(id: string): number {
  return SERIAL.test(id) ? Number(id) : 0;
}

/** Postgres stores neither a NUL nor half a surrogate pair. */
export function isStorable(text: string): boolean {
  return !text.includes('\0') && text.isWellFormed();
}

export function checkText(field: string, text: Optional<string>, maxLength: number): Rejection | undefined {
  if (text == null) return undefined;
  if (text.length > maxLength) return invalid(`${field} has ${text.length} characters; the most is ${maxLength}.`);
  if (text.trim() === '') return invalid(`${field} is blank.`);
  if (!isStorable(text)) return invalid(`${field} contains a NUL or a broken character: ${quoted(text)}.`);
  return undefined;
}

export function checkReason({ reason }: { readonly reason: string }): Rejection | undefined {
  return checkText('reason', reason, MAX_PROSE_LENGTH);
}

export function checkBetween(field: string, value: number | null, least: number, most: number): Rejection | undefined {
  if (value === null || (value >= least && value <= most)) return undefined;
  return invalid(`${field} is ${value}; it must be ${least} to ${most}.`);
}

export function checkCount(field: string, items: readonly unknown[], most: number): Rejection | undefined {
  if (items.length <= most) return undefined;
  return invalid(`${field} has ${items.length} items; the most is ${most}.`);
}

export function hasRepeats<T>(items: readonly T[], keyOf: (item: T) => unknown): boolean {
  return new Set(items.map(keyOf)).size < items.length;
}

/** In an amendment, a field that is left out keeps its value, and null clears it. */
export function amended<T>(given: Optional<T>, current: T | null): T | null {
  return given === undefined ? current : given;
}
