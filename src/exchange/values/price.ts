import type { Optional } from './input.ts';
import { present } from './invariant.ts';
import { quoted, reject, type Rejection } from './rejection.ts';

/** A whole number of millionths. With seven digits before the point, even sums over legs stay exact. */
export type Price = number;

const DECIMALS = 6;
export const PRICE_UNIT = 10 ** DECIMALS;
export const MAX_PRICE = 10_000_000 * PRICE_UNIT - 1;
// Nine digits, because the price of a leg follows from others and may lie beyond what can be entered.
const PRICE_TEXT = /^(-?)0*(\d{1,9})(?:\.(\d{1,6})0*)?$/;

export function parsePrice(text: string, largest = MAX_PRICE): Price | undefined {
  const [, sign, whole, fraction = ''] = PRICE_TEXT.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const size = Number(whole + fraction.padEnd(DECIMALS, '0'));
  if (size > largest) return undefined;
  return sign && size > 0 ? -size : size;
}

/** For text that is known to be a price. */
export function toPrice(text: string): Price {
  return present(parsePrice(text, Infinity), `a price in ${text}`);
}

export function formatPrice(price: Price): string {
  const digits = String(Math.abs(price)).padStart(DECIMALS + 1, '0');
  const fraction = digits.slice(-DECIMALS).replace(/0+$/, '');
  return `${price < 0 ? '-' : ''}${digits.slice(0, -DECIMALS)}${fraction && '.'}${fraction}`;
}

export function formatOptionalPrice(price: Price | null): string | null {
  return price === null ? null : formatPrice(price);
}

export function readPrice(field: string, text: string): Price | Rejection {
  return (
    parsePrice(text) ??
    reject('INVALID_PRICE', null, `${field} is ${quoted(text)}; it may have 7 digits before the point and 6 after.`)
  );
}

export function readOptionalPrice(field: string, text: Optional<string>): Price | null | Rejection {
  return text == null ? null : readPrice(field, text);
}

/** Towards minus infinity, for negative prices too. */
export function roundDownToTick(price: Price, tickSize: Price): Price {
  return price - (((price % tickSize) + tickSize) % tickSize);
}
