import type { LoadProfile } from '../calendar/delivery.ts';
import type { Instant } from '../calendar/time.ts';
import { checkId, type Optional } from '../input.ts';
import { formatPrice, readPrice, type Price } from '../numbers/price.ts';
import { invalid, notFound, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkCoherence } from './coherence.ts';
import { listDueContracts } from './listing-schedule.ts';
import type { MarketModel } from './market-models.ts';
import { DEFAULT_TERMS, readTerms, type ProductTerms, type ProductTermsInput } from './product-terms.ts';
import type { Release } from './releases.ts';

export type Commodity = 'POWER' | 'NATURAL_GAS' | 'EMISSIONS' | 'FREIGHT' | 'OTHER';
export type ProductKind = 'SPOT' | 'FUTURE' | 'OPTION';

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
