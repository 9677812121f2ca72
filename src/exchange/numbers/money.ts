import { Decimal } from 'decimal.js';
import { formatPrice, type Price } from './price.ts';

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
