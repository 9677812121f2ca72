import type { Market } from '../book/market.ts';
import { deleteUnboundBids } from '../markets/sealed-auctions/bid.ts';
import { updatePhases } from '../matching/call-auctions.ts';
import { adoptTerms } from '../matching/new-terms.ts';
import { deleteOrder } from '../matching/order-life.ts';
import { openQuantity, type Order } from '../records/order.ts';
import type { Product, ProductNature, Release } from '../records/product.ts';
import { findProduct } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import type { LoadProfile } from '../values/delivery.ts';
import { checkId, type Optional } from '../values/input.ts';
import { sortedById } from '../values/keys.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';
import { formatInstant, type Instant } from '../values/time.ts';
import { listDueContracts } from './listing-schedule.ts';
import { checkProduct } from './product-checks.ts';
import { DEFAULT_TERMS, readProductTerms, type ProductTermsInput } from './product-terms.ts';
import { checkSpecification, clearsBook } from './specification.ts';

export interface DefineProductInput
  extends ProductTermsInput, Omit<ProductNature, 'release' | 'loadProfile' | 'marketArea' | 'partnerExchange'> {
  readonly name: string;
  readonly tickSize: string;
  readonly release?: Optional<Release>;
  readonly loadProfile?: Optional<LoadProfile>;
  readonly marketArea?: Optional<string>;
  readonly partnerExchange?: Optional<string>;
}

/** § 3(1): the Management Board admits a product to trading. */
export function defineProduct(state: State, input: DefineProductInput) {
  const { id, group, commodity, kind, marketModel } = input;
  if (state.tables.products.get(id)) return invalid(`The product ${id} exists already.`);
  const terms =
    checkId('id', id) ??
    checkId('group', group) ??
    checkId('marketArea', input.marketArea) ??
    readProductTerms(input, DEFAULT_TERMS);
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
    partnerExchange: input.partnerExchange ?? null,
    ...terms,
    priceRangeWaivedUntil: null,
    hasImplicitAllocation: false,
    announcedChange: null,
  };
  return checkProduct(state, product) ?? saveProduct(state, product);
}

export interface AmendProductInput extends ProductTermsInput {
  readonly product: string;
}

/** New trading hours take effect at once, as if the clock had reached the phase that they give. */
export function amendProduct(state: State, input: AmendProductInput) {
  const current = findProduct(state, input.product);
  if (current instanceof Rejection) return current;
  const terms = readProductTerms(input, current);
  if (terms instanceof Rejection) return terms;
  const product = { ...current, ...terms };
  return (
    checkProduct(state, product) ??
    checkSpecification(state, current, product) ??
    changeProduct(state, current, product)
  );
}

/** Puts new terms into force in the product's markets. */
export function changeProduct(state: State, current: Product, product: Product) {
  recordProduct(state, product);
  const markets = state.sortedMarkets().filter((market) => market.involves(product.id));
  for (const market of markets) {
    deleteUndersized(state, market, current, product);
    deleteSmallIcebergs(state, market, current, product);
    state.toMatch.add(market);
  }
  state.forgetPaths();
  if (product.marginPerContract !== current.marginPerContract)
    for (const { id } of sortedById(state.tables.members.values())) state.reassessed.add(id);
  adoptTerms(state, markets, product);
  updatePhases(state);
  return { product };
}

/** § 30(2), 2013 § 20(2), 0028a § 21(4), § 30(3): nothing is executed below a minimum that has been raised. */
function deleteUndersized(state: State, market: Market, current: Product, product: Product): void {
  const { minimumQuantity } = product;
  const isRaised = minimumQuantity > current.minimumQuantity;
  const isCleared = clearsBook(current, product);
  if (!isRaised && !isCleared) return;
  const isTooSmall = (quantity: number): boolean =>
    market.legs.some((leg) => leg.market.product.id === product.id && quantity * Math.abs(leg.ratio) < minimumQuantity);
  for (const order of sortedById(market.orders)) {
    const size = Math.min(openQuantity(order), order.peakQuantity ?? Infinity);
    if (isCleared || isTooSmall(size)) deleteOrder(state, order, 'NEW_MINIMUM');
  }
  const bids = state.tables.bids.values().filter((bid) => bid.instrumentId === market.id && isTooSmall(bid.quantity));
  deleteUnboundBids(state, bids);
}

/** 0028a § 20(4): an iceberg below a minimum that has been raised would go on showing new peaks, and could not be reduced. */
function deleteSmallIcebergs(state: State, market: Market, current: Product, product: Product): void {
  if (market.product.id !== product.id) return;
  const raised = (term: 'minimumIcebergQuantity' | 'minimumPeakQuantity'): number =>
    (product[term] ?? 0) > (current[term] ?? 0) ? (product[term] ?? 0) : 0;
  const [leastTotal, leastPeak] = [raised('minimumIcebergQuantity'), raised('minimumPeakQuantity')];
  const isTooSmall = ({ quantity, peakQuantity }: Order): boolean =>
    peakQuantity !== null && (quantity < leastTotal || peakQuantity < leastPeak);
  for (const order of sortedById([...market.orders].filter(isTooSmall))) deleteOrder(state, order, 'NEW_MINIMUM');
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

/** For a change that leaves the terms as they are. The markets see it at once, as they would after a restart. */
export function saveProduct(state: State, product: Product) {
  for (const market of state.markets.values()) if (market.product.id === product.id) market.product = product;
  return recordProduct(state, product);
}

function recordProduct(state: State, product: Product) {
  state.tables.products.save(product);
  state.journal.record({ kind: 'ProductChanged', product });
  listDueContracts(state, product);
  state.nextDue = undefined;
  return { product };
}
