import type { LoadProfile } from '../calendar/delivery.ts';
import type { Instant } from '../calendar/time.ts';
import { checkId, type Optional } from '../input.ts';
import { formatPrice, PRICE_UNIT, readPrice, type Price } from '../numbers/price.ts';
import { invalid, notFound, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkListings, listDueContracts } from './listing-schedule.ts';
import type { MarketModel } from './market-models.ts';
import { DEFAULT_TERMS, readTerms, type ProductTerms, type ProductTermsInput } from './product-terms.ts';

export type Commodity = 'POWER' | 'NATURAL_GAS' | 'EMISSIONS' | 'FREIGHT' | 'OTHER';
export type ProductKind = 'SPOT' | 'FUTURE' | 'OPTION';
export type Release = 'R0072A' | 'R0067A';

/** What makes a product the one it is. It never changes. */
interface ProductNature {
  readonly id: string;
  readonly group: string;
  readonly commodity: Commodity;
  readonly kind: ProductKind;
  readonly marketModel: MarketModel;
  readonly release: Release;
  readonly loadProfile: LoadProfile | null;
  readonly marketArea: string | null;
}

export interface Product extends ProductNature, ProductTerms {
  /** § 28g(3). */
  readonly priceRangeWaivedUntil: Instant | null;
}

export interface DefineProductInput
  extends ProductTermsInput, Omit<ProductNature, 'release' | 'loadProfile' | 'marketArea'> {
  readonly name: string;
  readonly tickSize: string;
  readonly release?: Optional<Release>;
  readonly loadProfile?: Optional<LoadProfile>;
  readonly marketArea?: Optional<string>;
}

const AUCTION_LOT = 500;
const CENT = PRICE_UNIT / 100;

export function findProduct(state: State, id: string): Product | Rejection {
  return state.tables.products.get(id) ?? notFound('product', id);
}

/** § 3(1): the Management Board admits a product to trading. */
export function defineProduct(state: State, input: DefineProductInput) {
  const { id, group, commodity, kind, marketModel } = input;
  if (state.tables.products.get(id)) return invalid(`The product ${id} exists already.`);
  const terms =
    checkId('id', id) ??
    checkId('group', group) ??
    checkId('marketArea', input.marketArea ?? id) ??
    readTerms(input, DEFAULT_TERMS);
  if (terms instanceof Rejection) return terms;

  const release = input.release ?? 'R0072A';
  const loadProfile = input.loadProfile ?? null;
  const product = {
    id,
    group,
    commodity,
    kind,
    marketModel,
    release,
    loadProfile,
    marketArea: input.marketArea ?? null,
    ...terms,
    priceRangeWaivedUntil: null,
  };
  return checkCoherence(state, product) ?? saveProduct(state, product);
}

export function isGasSpot({ commodity, kind }: Product): boolean {
  return commodity === 'NATURAL_GAS' && kind === 'SPOT';
}

/** Whether the terms suit the kind of product. */
export function checkCoherence(state: State, product: Product): Rejection | undefined {
  const { id, kind, marketModel, release, registrationPriceRange, volumeAuctionSeconds, cascadesInto } = product;
  if (marketModel === 'REGISTRATION_ONLY' && (registrationPriceRange === null || isGasSpot(product))) {
    return reject(
      'INVALID_INPUT',
      '§ 3(3)',
      'A REGISTRATION_ONLY product needs a registrationPriceRange, and cannot be gas spot.',
    );
  }
  if (volumeAuctionSeconds !== null && release !== 'R0067A') {
    return reject(
      'INVALID_INPUT',
      '0067a § 28h',
      `Volume auctions exist under R0067A only; the release is ${release}.`,
    );
  }
  if (
    marketModel === 'SEALED_AUCTION' &&
    (kind !== 'SPOT' || product.lotSize % AUCTION_LOT !== 0 || product.tickSize % CENT !== 0)
  ) {
    return reject(
      'INVALID_INPUT',
      '§ 38(4)',
      `A SEALED_AUCTION product is SPOT, in lots of ${AUCTION_LOT} and at prices in whole cents.`,
    );
  }
  if (marketModel === 'CLICK_TO_TRADE' && !isGasSpot(product))
    return reject('INVALID_INPUT', '§ 29(1)', 'CLICK_TO_TRADE is for NATURAL_GAS products of the kind SPOT.');
  if (
    marketModel !== 'CLICK_TO_TRADE' &&
    (product.onlySystemOperatorsAggress || product.crossingAllowed || product.barredConditions.length > 0)
  ) {
    return invalid(
      'onlySystemOperatorsAggress, crossingAllowed and barredConditions are terms of CLICK_TO_TRADE products.',
    );
  }
  if (product.dailyPreTrading && product.hours) return invalid('dailyPreTrading is for a product without hours.');
  if (cascadesInto.length > 0 && kind !== 'FUTURE') return invalid('Only futures cascade.');
  const unfit = cascadesInto.find((target) => target !== id && state.tables.products.get(target)?.kind !== 'FUTURE');
  return unfit === undefined ? checkListings(product) : notFound('futures product', unfit);
}

export function saveProduct(state: State, product: Product) {
  state.tables.products.save(product);
  state.journal.record({ kind: 'ProductChanged', product });
  listDueContracts(state, product);
  state.nextDue = undefined;
  return { product };
}

/** § 18(3), § 24(1): a limit lies on a tick, and below zero only where that has been announced. */
export function readLimit(
  field: string,
  text: string,
  { tickSize, negativePrices }: Pick<ProductTerms, 'tickSize' | 'negativePrices'>,
): Price | Rejection {
  const price = readPrice(field, text);
  if (price instanceof Rejection) return price;
  if (price % tickSize !== 0) {
    const message = `${field} ${formatPrice(price)} is no multiple of the tick size ${formatPrice(tickSize)}.`;
    return reject('INVALID_PRICE', '§ 24(1)', message);
  }
  if (price < 0 && !negativePrices) {
    return reject(
      'INVALID_PRICE',
      '§ 18(3)',
      `${field} is ${formatPrice(price)}; this product has no negative prices.`,
    );
  }
  return price;
}
