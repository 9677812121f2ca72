import { createHash } from 'node:crypto';
import type { Booking } from '../../../exchange/records/position.ts';
import { Money } from '../../../exchange/values/money.ts';
import { formatPrice, type Price } from '../../../exchange/values/price.ts';
import type { Side } from '../../../exchange/values/side.ts';
import type { Elements } from '../xml.ts';

/** Kontor's prices name no currency. */
const CURRENCY = 'EUR';
const MAX_DIGITS = 20;
const MAX_DECIMALS = 5;

export const SIDE_CODES: Readonly<Record<Side, string>> = { BUY: 'B', SELL: 'S' };

export const contractCode = (id: string): string => code(id, /[^\w:-]/g, 50);

export function trader(userId: string): Elements {
  return { traderIdForOrganisedMarket: code(userId, /[^\w-]/g, 100) };
}

/** § 43(2): agent or principal. */
export function capacityOf({ account }: Booking): string {
  return account === 'A1' ? 'A' : 'P';
}

export function amount(price: Price): Elements {
  return { value: number(formatPrice(price)), currency: CURRENCY };
}

export function priceDetails(price: Price): Elements {
  return { price: number(formatPrice(price)), priceCurrency: CURRENCY };
}

/** Left out where the schema has too few digits for it. */
export function notional(price: Price, megawattHours: Money): Elements | undefined {
  const value = megawattHours.times(formatPrice(price)).abs();
  return value.round().gte(`1e${MAX_DIGITS}`)
    ? undefined
    : { notionalAmount: number(value), notionalCurrency: CURRENCY };
}

export function measure(value: Money, unit: 'MW' | 'MWh'): Elements {
  return { value: number(value), unit };
}

/** The schema counts characters, not UTF-16 units. */
export function shortened(text: string, maxLength: number): string {
  return Array.from(text).slice(0, maxLength).join('');
}

function number(value: Money | string): string {
  return new Money(value).toDecimalPlaces(MAX_DECIMALS).toSignificantDigits(MAX_DIGITS).toFixed();
}

/** An id that the schema does not admit is told apart by its hash. No id begins with an underscore. */
function code(id: string, forbidden: RegExp, maxLength: number): string {
  const admitted = id.replace(forbidden, '_');
  if (admitted === id && id.length <= maxLength) return id;
  return `_${createHash('sha256').update(id).digest('hex').slice(0, 16)}_${admitted}`.slice(0, maxLength);
}
