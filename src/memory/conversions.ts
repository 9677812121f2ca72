// The exchange's own conversions trust their arguments. These check them first.
import { scalars } from '../api/scalars.ts';
import * as time from '../exchange/values/time.ts';
import * as prices from '../exchange/values/price.ts';
import { INSTANT_FORM, isInstant } from './inputs.ts';

/** The millionths in a decimal such as '-12.50'. */
export function parsePrice(text: string): prices.Price {
  const price = prices.parsePrice(scalars.Decimal.parseValue(text), Infinity);
  if (price === undefined) throw new RangeError(`A price has up to 9 digits before the point and 6 after: ${text}.`);
  return price;
}

/** The shortest decimal, such as '-12.5'. */
export function formatPrice(price: prices.Price): string {
  if (!Number.isSafeInteger(price)) throw new RangeError(`A price is a whole number of millionths, not ${price}.`);
  return prices.formatPrice(price);
}

/** The instant of a day and a time, such as '2027-06-01' and '08:00', in exchange time. */
export function instantAt(day: time.Day, localTime: time.LocalTime): time.Instant {
  return time.instantAt(scalars.Date.parseValue(day), scalars.LocalTime.parseValue(localTime));
}

/** The day of an instant, in exchange time. */
export function dayOf(instant: time.Instant): time.Day {
  if (!isInstant(instant)) throw new RangeError(INSTANT_FORM);
  return time.dayOf(instant);
}
