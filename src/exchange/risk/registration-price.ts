import type { Market } from '../book/market.ts';
import { isGasSpot, type Product } from '../records/product.ts';
import type { State } from '../state/state.ts';
import { Money } from '../values/money.ts';
import { formatPrice, PRICE_UNIT, type Price } from '../values/price.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import type { Intent, MarketItem } from './intent.ts';

export function checkRegistrable({ id, product, isCombination }: Market): Rejection | undefined {
  if (isCombination) return reject('NOT_PERMITTED', '§ 28a(2)', `${id} is a combination; register its legs.`);
  if (isGasSpot(product))
    return reject('NOT_PERMITTED', '§ 28c(4)', `${id} is gas spot, which is excluded from registration.`);
  if (product.marketModel === 'SEALED_AUCTION')
    return reject('NOT_PERMITTED', '§ 28c(4)', `${id} is auctioned, and so excluded from registration.`);
  if (product.registrationPriceRange !== null) return undefined;
  return reject('NOT_PERMITTED', '§ 3(2)', `The product ${product.id} is not admitted to registration.`);
}

/** § 28a(2): the contracts are admitted to registration, and the price is permitted. All items are asked at once. */
export function checkRegistrationTerms(
  state: State,
  intent: Intent,
  together: readonly Intent[],
): Rejection | undefined {
  const { registered, price } = intent;
  if (registered === undefined || price === null || intent !== together[0]) return undefined;
  return (
    registered.map(({ market }) => checkRegistrable(market)).find(Boolean) ?? checkPriceRange(state, registered, price)
  );
}

/**
 * § 28g(1): the price lies within the range around the settlement price, ends included. A combined
 * registration has one reference price, weighted by volume, and the narrowest of its products' ranges.
 */
function checkPriceRange(state: State, items: readonly MarketItem[], price: Price): Rejection | undefined {
  const binding = items.map(({ market }) => market.product).filter((product) => !isWaived(state, product));
  if (binding.length === 0) return undefined;
  const unpriced = items.find(({ market }) => market.instrument.settlementPrice === null);
  if (unpriced) {
    return reject(
      'PRICE_OUT_OF_RANGE',
      '§ 28g(1)',
      `${unpriced.market.id} has no settlement price, so no price is permitted.`,
    );
  }
  const range = Math.min(...binding.map(({ registrationPriceRange }) => registrationPriceRange ?? 0));
  const volumeOf = ({ market, quantity }: MarketItem): Money =>
    new Money(market.instrument.contractVolume ?? 0).times(quantity);
  const volume = Money.sum(...items.map(volumeOf));
  const value = Money.sum(...items.map((item) => volumeOf(item).times(item.market.instrument.settlementPrice ?? 0)));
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
