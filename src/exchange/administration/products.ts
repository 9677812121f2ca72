import type { Market } from '../book/market.ts';
import { runningAuctions } from '../markets/sealed-auctions/auction.ts';
import { updatePhases } from '../matching/call-auctions.ts';
import { endTradingDay } from '../matching/day-end.ts';
import { deleteOrder } from '../matching/order-life.ts';
import type { Product, ProductNature, Release } from '../records/product.ts';
import { isLive } from '../records/registration.ts';
import { tradingDayOf } from '../reference/phases.ts';
import { findProduct } from '../reference/products.ts';
import { modelRulesOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import type { LoadProfile } from '../values/delivery.ts';
import { checkId, type Optional } from '../values/input.ts';
import { sortedById } from '../values/keys.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';
import { formatInstant, type Instant } from '../values/time.ts';
import { listDueContracts } from './listing-schedule.ts';
import { checkProduct } from './product-checks.ts';
import { DEFAULT_TERMS, readProductTerms, type ProductTermsInput } from './product-terms.ts';

export interface DefineProductInput
  extends ProductTermsInput, Omit<ProductNature, 'release' | 'loadProfile' | 'marketArea'> {
  readonly name: string;
  readonly tickSize: string;
  readonly release?: Optional<Release>;
  readonly loadProfile?: Optional<LoadProfile>;
  readonly marketArea?: Optional<string>;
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
    ...terms,
    priceRangeWaivedUntil: null,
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
  const rejection = checkProduct(state, product) ?? checkSpecification(state, current, product);
  if (rejection) return rejection;

  saveProduct(state, product);
  const markets = state.sortedMarkets().filter((market) => market.involves(product.id));
  const tradesToday = (market: Market): boolean => tradingDayOf(state, market) === state.today;
  const tradingToday = markets.filter(tradesToday);
  for (const market of markets) {
    if (market.product.id === product.id) market.product = product;
    if (clearsBook(current, product))
      for (const order of sortedById(market.orders)) deleteOrder(state, order, 'NEW_MINIMUM');
    state.toMatch.add(market);
  }
  state.forgetPaths();
  if (product.marginPerContract !== current.marginPerContract)
    for (const { id } of sortedById(state.tables.members.values())) state.reassessed.add(id);
  for (const market of tradingToday) if (!tradesToday(market)) endTradingDay(state, market);
  updatePhases(state);
  return { product };
}

/** 0028a § 21(4). */
function clearsBook(current: Product, product: Product): boolean {
  const isNew = current.lotSize !== product.lotSize || current.minimumQuantity !== product.minimumQuantity;
  return isNew && modelRulesOf(product)?.newMinimumClearsBook === true;
}

/** § 3(4): the contract specification changes only while no open position is affected. */
function checkSpecification(state: State, current: Product, product: Product): Rejection | undefined {
  const changed = (['tickSize', 'lotSize', 'negativePrices'] as const).find((term) => current[term] !== product[term]);
  if (changed === undefined) return undefined;
  const isAffected = ({ instrumentId }: { readonly instrumentId: string }): boolean =>
    state.markets.get(instrumentId)?.involves(product.id) ?? false;
  const isInUse =
    state.tables.positions.values().some((position) => position.long + position.short > 0 && isAffected(position)) ||
    runningAuctions(state).some(isAffected) ||
    state.tables.registrations.values().some((offer) => isLive(offer) && offer.items.some(isAffected)) ||
    state.tables.giveUps.values().some((giveUp) => giveUp.status === 'PENDING' && isAffected(giveUp)) ||
    state.tables.carryOvers.values().some((carryOver) => carryOver.isWaiting && isAffected(carryOver)) ||
    (!clearsBook(current, product) &&
      state.tables.orders.values().some((order) => order.status === 'OPEN' && isAffected(order)));
  if (!isInUse) return undefined;
  return reject(
    'NOT_PERMITTED',
    '§ 3(4)',
    `${changed} cannot change while ${product.id} has open positions, orders, offers or auctions.`,
  );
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

function saveProduct(state: State, product: Product) {
  state.tables.products.save(product);
  state.journal.record({ kind: 'ProductChanged', product });
  listDueContracts(state, product);
  state.nextDue = undefined;
  return { product };
}
