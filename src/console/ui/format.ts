import { Temporal } from 'temporal-polyfill';
import * as api from '../generated/operations.ts';

export function describeEntry({ order }: { readonly order?: api.EnteredFragment | null }): string {
  if (!order) return '';
  const { id, side, quantity, filledQuantity, instrument, status } = order;
  return `Order ${id} to ${side.toLowerCase()} ${quantity} ${instrument.id} is ${status.toLowerCase()}; ${filledQuantity} traded.`;
}

/** § 2(5): whatever the browser's own zone is. */
const timeZone = 'Europe/Berlin';

// Swedish writes dates and times as ISO 8601 does.
const DATE_AND_TIME = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
const ZONE = new Intl.DateTimeFormat('en-GB', { timeZone, timeZoneName: 'short' });

type Moment = string | number;

export const fullTime = (at: Moment): string => DATE_AND_TIME.format(new Date(at));
export const dateTime = (at: Moment): string => fullTime(at).slice(0, 16);
export const date = (at: Moment): string => fullTime(at).slice(0, 10);
export const time = (at: Moment): string => fullTime(at).slice(11);
export const zone = (at: Moment): string => ZONE.format(new Date(at)).split(' ').at(-1) ?? '';

/** Reads the value of a datetime-local field as exchange time. */
export function instantOf(local: string): string {
  try {
    return Temporal.PlainDateTime.from(local)
      .toZonedDateTime(timeZone, { disambiguation: 'reject' })
      .toInstant()
      .toString();
  } catch {
    throw new Error(`${local} is skipped or doubled by a change of the clocks.`);
  }
}

export function timeLeft(deadline: string, now: string | undefined): string {
  if (now === undefined) return '';
  const seconds = Math.floor((Date.parse(deadline) - Date.parse(now)) / 1000);
  if (seconds < 0) return 'Over';
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor(seconds / 60) % 60} min`;
}

export function decimalsOf(tickSize: string): number {
  return tickSize.split('.')[1]?.length ?? 0;
}

/** Groups the digits and pads the fraction. It works on the text, and so never rounds. */
export function amount(value: string | number | null | undefined, decimals = 0): string {
  if (value == null) return '';
  const [whole = '', fraction = ''] = String(value).split('.');
  const grouped = whole.replace(/\B(?=(\d{3})+$)/g, '\u202f');
  const padded = fraction.padEnd(decimals, '0');
  return padded === '' ? grouped : `${grouped}.${padded}`;
}

export function price(value: string | null | undefined, { product }: { product: { tickSize: string } }): string {
  return amount(value, decimalsOf(product.tickSize));
}

const HYPHENATED = /\b(pre|post|off|give) /i;

/** GOOD_FOR_DAY as "Good for day". */
export function words(name: string | null | undefined): string {
  if (name == null) return '';
  return (name.charAt(0) + name.slice(1).toLowerCase().replaceAll('_', ' ')).replace(HYPHENATED, '$1-');
}
