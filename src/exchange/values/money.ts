import { Decimal } from 'decimal.js';
import type { Optional } from './input.ts';
import { formatPrice, type Price } from './price.ts';
import { invalid, quoted, type Rejection } from './rejection.ts';

/** Wide enough that no product or sum of prices, quantities and volumes is ever rounded. */
export const Money = Decimal.clone({ precision: 80 });
export type Money = Decimal;

/** An exact number as plain text: the form in which records hold money and contract volumes. */
export type DecimalText = string;

export function valueOf(price: Price, quantity: number, contractVolume: DecimalText): Money {
  return new Money(formatPrice(price)).times(quantity).times(contractVolume);
}

export function sum(amount: DecimalText, change: Money | DecimalText): DecimalText {
  return new Money(amount).plus(change).toFixed();
}

const AMOUNT = /^\d{1,18}(\.\d{1,6}0*)?$/;

export function readAmount(field: string, text: Optional<string>): DecimalText | null | Rejection {
  if (text == null) return null;
  if (AMOUNT.test(text)) return new Money(text).toFixed();
  return invalid(
    `${field} is ${quoted(text)}; it must be 0 or more, with up to 18 digits before the point and 6 after.`,
  );
}
