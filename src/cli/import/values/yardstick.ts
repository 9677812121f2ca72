import { formatPrice, parsePrice, PRICE_UNIT, toPrice, type Price } from '../../../exchange/values/price.ts';
import { DECIMAL_SIGNS, type DecimalSign, type Readings } from './convention.ts';

/** What the venue knows of the size of a contract's prices. */
export interface Yardstick {
  readonly id: string;
  readonly tickSize: Price;
  readonly reference: Price | null;
}

/** So far from its reference, a price has more likely lost its decimal sign than moved. */
export const FAR_OFF = 100;
const CENT = PRICE_UNIT / 100;

/** How many times the larger of the two holds the smaller. Zero has no scale, and is near to every price. */
export function timesApart(price: Price, reference: Price): number {
  const [one, other] = [Math.abs(price), Math.abs(reference)];
  return one === 0 || other === 0 ? 1 : Math.floor(Math.max(one, other) / Math.min(one, other));
}

export function describeGap(price: string, reference: Price): string {
  const times = timesApart(toPrice(price), reference);
  const isAbove = Math.abs(toPrice(price)) > Math.abs(reference);
  return `${price} is about ${isAbove ? `${times} times` : `1/${times} of`} ${formatPrice(reference)}`;
}

/**
 * The decimal sign under which a text such as 32.875 suits its contract, if that leaves one. Thousands fit any tick, so
 * the tick can speak only for the fraction.
 */
export function likelySign(readings: Readings<DecimalSign>, yardstick: Yardstick | undefined): DecimalSign | undefined {
  if (yardstick === undefined) return undefined;
  const { tickSize, reference } = yardstick;
  const suits = (price: Price | undefined): boolean => {
    if (price === undefined) return false;
    if (reference) return timesApart(price, reference) < FAR_OFF;
    return tickSize % CENT !== 0 && price % tickSize === 0 && price % PRICE_UNIT !== 0;
  };
  const [sign, other] = DECIMAL_SIGNS.filter((each) => suits(parsePrice(readings[each] ?? '')));
  return other === undefined ? sign : undefined;
}
