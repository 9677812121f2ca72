import { runningAuctions } from '../markets/sealed-auctions/auction.ts';
import type { Position } from '../records/position.ts';
import type { Listing, Product } from '../records/product.ts';
import { isLive } from '../records/registration.ts';
import { modelRulesOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { reject, type Rejection } from '../values/rejection.ts';

/** The terms on which the price and the quantity of every entry rest. */
export const GRID = ['tickSize', 'lotSize', 'negativePrices'] as const;

/** § 3(4): without notice, the contract specification changes only while no open position is affected. */
export function checkSpecification(state: State, current: Product, product: Product): Rejection | undefined {
  const grid = GRID.find((term) => current[term] !== product[term]);
  if (grid !== undefined && (heldIn(state, product).length > 0 || hasEntries(state, current, product))) {
    const message = `${grid} cannot change while ${product.id} has open positions, orders, offers or auctions.`;
    return reject('NOT_PERMITTED', '§ 3(4)', message);
  }
  // Otherwise the announced lot could leave a holder with a part of one, which it cannot close.
  const announcedLot = current.announcedChange?.terms.lotSize;
  if (announcedLot !== undefined && product.lotSize % announcedLot !== 0) {
    const message = `A lotSize of ${announcedLot} is announced for ${product.id}; until then it must be a multiple of that.`;
    return reject('NOT_PERMITTED', '§ 3(4)', message);
  }
  const term = termAffectingPositions(state, current, product);
  return term && reject('NOT_PERMITTED', '§ 3(4)', `This change of ${term} in ${product.id} affects open positions.`);
}

/** 0028a § 21(4). */
export function clearsBook(current: Product, product: Product): boolean {
  const isNew = current.lotSize !== product.lotSize || current.minimumQuantity !== product.minimumQuantity;
  return isNew && modelRulesOf(product)?.newMinimumClearsBook === true;
}

function termAffectingPositions(state: State, current: Product, product: Product) {
  const [before, after] = [current, product].map(({ cascadesInto }) => cascadesInto.toSorted().join());
  if (before !== after && heldIn(state, product).length > 0) return 'cascadesInto';

  const { minimumQuantity } = product;
  const isStranded = ({ long, short }: Position): boolean => [long, short].some((n) => n > 0 && n < minimumQuantity);
  if (minimumQuantity > current.minimumQuantity && heldIn(state, product).some(isStranded)) return 'minimumQuantity';

  if (current.listings.every((listing) => product.listings.some((each) => listsAll(each, listing)))) return undefined;
  const sources = state.tables.products.values().filter(({ cascadesInto }) => cascadesInto.includes(product.id));
  return sources.some((source) => heldIn(state, source).length > 0) ? 'listings' : undefined;
}

/** Whether it lists every contract that the other does, on the same terms. */
function listsAll(listing: Listing, other: Listing): boolean {
  const isAlike = (['tenor', 'expiryDays', 'contractVolume'] as const).every((term) => listing[term] === other[term]);
  return isAlike && listing.count >= other.count;
}

/** The open positions in a product, in what cascades into it however far, and in options on any of these. */
function heldIn(state: State, { id }: Product): Position[] {
  const reaching = new Set([id]);
  for (const target of reaching)
    for (const each of state.tables.products.values()) if (each.cascadesInto.includes(target)) reaching.add(each.id);
  const isReaching = (instrumentId: string | null): boolean => {
    const market = instrumentId === null ? undefined : state.markets.get(instrumentId);
    return market !== undefined && (reaching.has(market.product.id) || isReaching(market.instrument.underlyingId));
  };
  return state.tables.positions
    .values()
    .filter(({ long, short, instrumentId }) => long + short > 0 && isReaching(instrumentId));
}

function hasEntries(state: State, current: Product, product: Product): boolean {
  const isAffected = ({ instrumentId }: { readonly instrumentId: string }): boolean =>
    state.markets.get(instrumentId)?.involves(product.id) ?? false;
  return (
    runningAuctions(state).some(isAffected) ||
    state.tables.registrations.values().some((offer) => isLive(offer) && offer.items.some(isAffected)) ||
    state.tables.giveUps.values().some((giveUp) => giveUp.status === 'PENDING' && isAffected(giveUp)) ||
    state.tables.carryOvers.values().some((carryOver) => carryOver.isWaiting && isAffected(carryOver)) ||
    (!clearsBook(current, product) &&
      state.tables.orders.values().some((order) => order.status === 'OPEN' && isAffected(order)))
  );
}
