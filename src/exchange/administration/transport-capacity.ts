import type { Market } from '../book/market.ts';
import { isGasSpot, type Product } from '../records/product.ts';
import { findMarket, productOf } from '../reference/products.ts';
import { releaseOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { amended, checkBetween, type Optional } from '../values/input.ts';
import { present } from '../values/invariant.ts';
import { keyOf } from '../values/keys.ts';
import { readPrice, roundDownToTick } from '../values/price.ts';
import { MAX_TOTAL_QUANTITY } from '../values/quantity.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';
import { checkWindow, type DailyWindow } from '../values/windows.ts';
import { saveProduct } from './products.ts';

export interface SetTransportCapacityInput {
  readonly from: string;
  readonly to: string;
  readonly capacity: number;
  readonly fee: string;
  readonly hours?: Optional<DailyWindow>;
}

export function setTransportCapacity(state: State, input: SetTransportCapacityInput) {
  const from = findBorderMarket(state, input.from);
  if (from instanceof Rejection) return from;
  const to = findBorderMarket(state, input.to);
  if (to instanceof Rejection) return to;
  const id = keyOf(from.id, to.id);
  const hours = amended(input.hours, state.tables.transportCapacities.get(id)?.hours ?? null);
  const fee =
    checkPair(from, to) ??
    checkBetween('capacity', input.capacity, 0, MAX_TOTAL_QUANTITY) ??
    checkWindow('hours', hours) ??
    readPrice('fee', input.fee);
  if (fee instanceof Rejection) return fee;
  if (fee < 0) return reject('INVALID_PRICE', '§ 31(3)', `fee is ${input.fee}; it must be 0 or more.`);

  const transportCapacity = {
    id,
    fromId: from.id,
    toId: to.id,
    capacity: input.capacity,
    setAfterTradeId: state.lastTradeId,
    fee: 0 - roundDownToTick(-fee, present(releaseOf(from.product).transportFeeStep, 'a fee step')),
    hours: hours && { ...hours },
    expiresAt: Math.min(from.instrument.expiresAt, to.instrument.expiresAt),
  };
  state.tables.transportCapacities.save(transportCapacity);
  for (const market of [from, to]) markImplicitAllocation(state, market);
  state.nextDue = undefined;
  return { transportCapacity };
}

/** A capacity ends with its contracts, but the area's implicit allocation goes on with the next. */
function markImplicitAllocation(state: State, { id }: Market): void {
  const product = productOf(state, id);
  if (!product.hasImplicitAllocation) saveProduct(state, { ...product, hasImplicitAllocation: true });
}

function findBorderMarket(state: State, id: string): Market | Rejection {
  const market = findMarket(state, id);
  if (market instanceof Rejection) return market;
  if (market.isCombination || market.rules.matches || !isGasSpot(market.product)) {
    return reject('NOT_PERMITTED', '§ 31(3)', `${id} is no gas spot contract that is traded by aggressing.`);
  }
  if (releaseOf(market.product).transportFeeStep === null)
    return reject('NOT_PERMITTED', '§ 31(3)', `${market.product.release} has no implicit allocation.`);
  const spread = state
    .sortedMarkets()
    .find(({ isCombination, legs }) => isCombination && legs.some((leg) => areaOf(leg.market) === areaOf(market)));
  return spread
    ? reject(
        'NOT_PERMITTED',
        '§ 31(3)',
        `The area of ${id} has the spread ${spread.id}, so it can have no implicit allocation.`,
      )
    : market;
}

function checkPair(from: Market, to: Market): Rejection | undefined {
  if (from === to || (from.product.marketArea !== null && areaOf(from) === areaOf(to)))
    return invalid(`${from.id} and ${to.id} are in one market area.`);
  const differing = (['firstDeliveryDay', 'lastDeliveryDay', 'contractVolume', 'tenor'] as const).find(
    (term) => from.instrument[term] !== to.instrument[term],
  );
  return differing && invalid(`${from.id} and ${to.id} must deliver alike, but differ in ${differing}.`);
}

/** A product that names no market area is one of its own. */
function areaOf({ product }: { readonly product: Product }): string {
  return product.marketArea ?? keyOf('product', product.id);
}

/** § 31(3): an area with implicit allocation has no other spreads. */
export function checkNoImplicitAllocation(state: State, market: Market): Rejection | undefined {
  const bordering = state.tables.products.values().filter(({ hasImplicitAllocation }) => hasImplicitAllocation);
  if (!bordering.some((product) => areaOf({ product }) === areaOf(market))) return undefined;
  return reject(
    'NOT_PERMITTED',
    '§ 31(3)',
    `The area of ${market.id} has implicit allocation, and so no other spreads.`,
  );
}
