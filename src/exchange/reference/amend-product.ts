import { runningAuctions } from '../auctions/auction.ts';
import type { Market } from '../book/market.ts';
import { deleteOrder } from '../book/order-life.ts';
import { tradingDayOf } from '../calendar/phases.ts';
import { isLive } from '../registration/registration.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../state/table.ts';
import { endTradingDay } from '../trading/day-end.ts';
import { updatePhases } from '../trading/trading-day.ts';
import { checkCoherence } from './coherence.ts';
import { readTerms, type ProductTermsInput } from './product-terms.ts';
import { findProduct, saveProduct, type Product } from './products.ts';
import { modelRulesOf } from './releases.ts';

export interface AmendProductInput extends ProductTermsInput {
  readonly product: string;
}

/** New trading hours take effect at once, as if the clock had reached the phase that they give. */
export function amendProduct(state: State, input: AmendProductInput) {
  const current = findProduct(state, input.product);
  if (current instanceof Rejection) return current;
  const terms = readTerms(input, current);
  if (terms instanceof Rejection) return terms;
  const product = { ...current, ...terms };
  const rejection = checkCoherence(state, product) ?? checkSpecification(state, current, product);
  if (rejection) return rejection;

  saveProduct(state, product);
  const markets = state.sortedMarkets().filter((market) => market.involves(product.id));
  const tradesToday = (market: Market): boolean => tradingDayOf(state, market) === state.today;
  const tradingToday = markets.filter(tradesToday);
  for (const market of markets) {
    if (market.product.id === product.id) market.product = product;
    if (clearsBook(current, product))
      for (const order of sortedById(market.orders)) deleteOrder(state, order, 'NEW_MINIMUM');
    state.unsettled.add(market);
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
