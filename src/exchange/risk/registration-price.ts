import type { Instrument } from '../records/instrument.ts';
import type { Product } from '../records/product.ts';
import { productOf } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import { Money } from '../values/money.ts';
import { formatPrice, PRICE_UNIT, type Price } from '../values/price.ts';
import { reject, type Rejection } from '../values/rejection.ts';

interface WeightedItem {
  readonly instrument: Instrument;
  readonly quantity: number;
}

/**
 * § 28g(1): the price lies within the range around the settlement price, ends included. A combined
 * registration has one reference price, weighted by volume, and the narrowest of its products' ranges.
 */
export function checkPriceRange(state: State, items: readonly WeightedItem[], price: Price): Rejection | undefined {
  const binding = items
    .map(({ instrument }) => productOf(state, instrument.id))
    .filter((product) => !isWaived(state, product));
  if (binding.length === 0) return undefined;
  const unpriced = items.find(({ instrument }) => instrument.settlementPrice === null);
  if (unpriced) {
    return reject(
      'PRICE_OUT_OF_RANGE',
      '§ 28g(1)',
      `${unpriced.instrument.id} has no settlement price, so no price is permitted.`,
    );
  }
  const range = Math.min(...binding.map(({ registrationPriceRange }) => registrationPriceRange ?? 0));
  const volumeOf = ({ instrument, quantity }: WeightedItem): Money =>
    new Money(instrument.contractVolume ?? 0).times(quantity);
  const volume = Money.sum(...items.map(volumeOf));
  const value = Money.sum(...items.map((item) => volumeOf(item).times(item.instrument.settlementPrice ?? 0)));
  // Multiplied out, since the reference price itself may have no end to its digits.
  if (volume.times(price).minus(value).abs().lte(volume.times(range))) return undefined;
  const reference = value.div(volume).div(PRICE_UNIT).toDecimalPlaces(6).toFixed();
  return reject(
    'PRICE_OUT_OF_RANGE',
    '§ 28g(1)',
    `The price ${formatPrice(price)} is more than ${formatPrice(range)} from the reference price ${reference}.`,
  );
}

function isWaived(state: State, { priceRangeWaivedUntil, volumeAuctionSeconds }: Product): boolean {
  return priceRangeWaivedUntil !== null && state.now < priceRangeWaivedUntil && volumeAuctionSeconds === null;
}
