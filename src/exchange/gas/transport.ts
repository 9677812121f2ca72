import { findMarket } from '../book/find-market.ts';
import type { Market } from '../book/market.ts';
import type { Instant } from '../calendar/time.ts';
import { boundariesOn, checkWindow, type DailyWindow } from '../calendar/windows.ts';
import { amended, checkBetween, type Optional } from '../input.ts';
import { present } from '../invariant.ts';
import { readPrice, roundDownToTick, type Price } from '../numbers/price.ts';
import { MAX_TOTAL_QUANTITY } from '../numbers/quantity.ts';
import { isGasSpot } from '../reference/products.ts';
import { releaseOf } from '../reference/releases.ts';
import { invalid, reject, Rejection } from '../rejection.ts';
import type { Timer } from '../schedule.ts';
import type { State } from '../state/state.ts';
import { keyOf } from '../state/table.ts';

/** § 31(3): gas may flow from the market area of one contract to that of another. */
export interface TransportCapacity {
  readonly id: string;
  readonly fromId: string;
  readonly toId: string;
  /** What is still available. */
  readonly capacity: number;
  /** As it goes into prices: rounded up. */
  readonly fee: Price;
  /** Null: whenever both contracts trade. */
  readonly hours: DailyWindow | null;
  /** With the first of the two contracts. */
  readonly expiresAt: Instant;
}

/** The capacity that one cross-border execution used, with the sale in one area and the purchase in the other. */
export interface TransportAllocation {
  /** The id of the sale. */
  readonly id: number;
  readonly purchaseId: number;
  readonly fromId: string;
  readonly toId: string;
  readonly quantity: number;
  readonly fee: Price;
  readonly at: Instant;
}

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
    fee: 0 - roundDownToTick(-fee, present(releaseOf(from.product).transportFeeStep, 'a fee step')),
    hours: hours && { ...hours },
    expiresAt: Math.min(from.instrument.expiresAt, to.instrument.expiresAt),
  };
  state.tables.transportCapacities.save(transportCapacity);
  state.nextDue = undefined;
  return { transportCapacity };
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
function areaOf({ product }: Market): string {
  return product.marketArea ?? keyOf('product', product.id);
}

/** § 31(3): an area with implicit allocation has no other spreads. */
export function checkNoImplicitAllocation(state: State, market: Market): Rejection | undefined {
  const bordering = liveCapacities(state).flatMap(({ fromId, toId }) => [state.market(fromId), state.market(toId)]);
  if (!bordering.some((each) => areaOf(each) === areaOf(market))) return undefined;
  return reject(
    'NOT_PERMITTED',
    '§ 31(3)',
    `The area of ${market.id} has implicit allocation, and so no other spreads.`,
  );
}

export function liveCapacities(state: State): TransportCapacity[] {
  return state.tables.transportCapacities.values().filter(({ expiresAt }) => expiresAt > state.now);
}

/** § 33(4): implied entries are worked out from the clock, which must therefore stop where their hours begin and end. */
export const transportHours: Timer = {
  deadlines: (state) => liveCapacities(state).flatMap(({ hours }) => boundariesOn(state.today, hours)),
  fire: (state) => state.tables.transportCapacities.review(),
};
