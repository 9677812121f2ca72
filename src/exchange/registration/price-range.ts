import { formatInstant, type Instant } from '../calendar/time.ts';
import type { Optional } from '../input.ts';
import { Money } from '../numbers/money.ts';
import { formatPrice, PRICE_UNIT, type Price } from '../numbers/price.ts';
import { productOf, type Instrument } from '../reference/instruments.ts';
import { findProduct, saveProduct, type Product } from '../reference/products.ts';
import { invalid, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';

interface Weighed {
  readonly instrument: Instrument;
  readonly quantity: number;
}

/**
 * § 28g(1): the price lies within the range around the settlement price, ends included. A combined
 * registration has one reference price, weighted by volume, and the narrowest of its products' ranges.
 */
export function checkPriceRange(state: State, items: readonly Weighed[], price: Price): Rejection | undefined {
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
  const volumeOf = ({ instrument, quantity }: Weighed): Money =>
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

/** § 28g(3): for a time, trades may be registered at any price. */
export function waivePriceRange(state: State, input: { readonly product: string; readonly until?: Optional<Instant> }) {
  const product = findProduct(state, input.product);
  if (product instanceof Rejection) return product;
  const until = input.until ?? null;
  if (until !== null && until <= state.now)
    return invalid(`until is ${formatInstant(until)}; it must be after ${formatInstant(state.now)}.`);
  if (until !== null && product.volumeAuctionSeconds !== null) {
    return reject(
      'NOT_PERMITTED',
      '0067a § 28g(3)',
      `${product.id} is registered by volume auction, so its range cannot be waived.`,
    );
  }
  return saveProduct(state, { ...product, priceRangeWaivedUntil: until });
}
