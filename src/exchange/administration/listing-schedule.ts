import type { Listing, Product, Tenor } from '../records/product.ts';
import { hoursRemaining, periodAfter, type DeliveryPeriod } from '../reference/tenors.ts';
import type { State, Timer } from '../state/state.ts';
import { deliveryHours } from '../values/delivery.ts';
import { checkBetween, hasRepeats, type Optional } from '../values/input.ts';
import { keyOf, sortedById } from '../values/keys.ts';
import type { DecimalText } from '../values/money.ts';
import { allOrRejection, invalid, Rejection } from '../values/rejection.ts';
import { addDays, hourAfter } from '../values/time.ts';
import { addInstrument, NO_TERMS, readContractVolume } from './instruments.ts';

export interface ListingInput {
  readonly tenor: Tenor;
  readonly count: number;
  readonly expiryDays?: Optional<number>;
  readonly contractVolume?: Optional<string>;
}

const MAX_COUNT = 36;
/** What is left of an id's length beside the name of a period. */
const MAX_PRODUCT_ID_LENGTH = 50;

export function readListings(inputs: readonly ListingInput[]): Listing[] | Rejection {
  if (hasRepeats(inputs, ({ tenor }) => tenor)) return invalid('listings names a tenor twice.');
  return allOrRejection(
    inputs.map(({ tenor, count, ...input }) => {
      const expiryDays = input.expiryDays ?? 2;
      const contractVolume =
        checkBetween(`The count of ${tenor}`, count, 1, tenor === 'WITHIN_DAY' ? 1 : MAX_COUNT) ??
        checkBetween('expiryDays', expiryDays, 1, 20) ??
        (input.contractVolume == null ? null : readContractVolume(input.contractVolume));
      return contractVolume instanceof Rejection ? contractVolume : { tenor, count, expiryDays, contractVolume };
    }),
  );
}

export function checkListings({ id, kind, loadProfile, listings }: Product): Rejection | undefined {
  if (listings.length === 0) return undefined;
  if (kind === 'OPTION') return invalid('Option series need a strike, so they are listed by hand.');
  if (id.length > MAX_PRODUCT_ID_LENGTH)
    return invalid(`A product with listings has an id of up to ${MAX_PRODUCT_ID_LENGTH} characters.`);
  const isHourly = loadProfile === 'BASE' || loadProfile === 'GAS_DAY';
  const unfit = listings.find(({ tenor, contractVolume }) =>
    tenor === 'WITHIN_DAY'
      ? !isHourly || contractVolume !== null
      : contractVolume === null && !isHourly && (loadProfile === null || tenor === 'WEEKEND'),
  );
  return (
    unfit &&
    invalid(
      `The volume of ${unfit.tenor} contracts does not follow from the load profile ${loadProfile ?? 'none'} and the listing.`,
    )
  );
}

/** § 3: contracts take the place of those that expire, and within-day contracts shrink by the hour. */
export const listingSchedule: Timer = {
  deadlines(state: State) {
    const shrinks = [...state.scheduledMarkets].some(({ instrument }) => instrument.tenor === 'WITHIN_DAY');
    return shrinks ? [hourAfter(state.now)] : [];
  },

  fire(state: State): void {
    for (const product of sortedById(state.tables.products.values())) listDueContracts(state, product);
    for (const { instrument, product } of state.scheduledMarkets) {
      if (
        instrument.tenor !== 'WITHIN_DAY' ||
        instrument.firstDeliveryDay === null ||
        instrument.expiresAt <= state.now
      )
        continue;
      const hours = String(hoursRemaining(product, instrument.firstDeliveryDay, state.now));
      if (hours === instrument.contractVolume) continue;
      instrument.contractVolume = hours;
      state.tables.instruments.save(instrument);
    }
  },
};

export function listDueContracts(state: State, product: Product): void {
  for (const listing of product.listings) {
    const { tenor } = listing;
    const live = [...state.scheduledMarkets].filter(
      ({ instrument }) =>
        instrument.productId === product.id && instrument.tenor === tenor && instrument.expiresAt > state.now,
    );
    // Yesterday's gas day still trades after midnight.
    const earliest = addDays(state.today, -2);
    const marked = state.tables.listingMarks.get(keyOf(product.id, tenor))?.lastDay ?? earliest;
    for (let missing = listing.count - live.length, after = marked > earliest ? marked : earliest; missing > 0;) {
      const period = periodAfter(state, product, listing, after);
      after = period.lastDay;
      const contractVolume = volumeOf(state, product, listing, period);
      if (period.expiresAt <= state.now || contractVolume === '0') continue;
      const { name, firstDay: firstDeliveryDay, lastDay: lastDeliveryDay, expiresAt } = period;
      const terms = { tenor, expiresAt, firstDeliveryDay, lastDeliveryDay, contractVolume };
      addInstrument(state, { ...NO_TERMS, id: `${product.id}:${name}`, productId: product.id, ...terms });
      state.tables.listingMarks.save({ productId: product.id, tenor, lastDay: after });
      missing--;
    }
  }
}

function volumeOf(
  state: State,
  product: Product,
  { tenor, contractVolume }: Listing,
  period: DeliveryPeriod,
): DecimalText {
  if (tenor === 'WITHIN_DAY') return String(hoursRemaining(product, period.firstDay, state.now));
  return contractVolume ?? String(deliveryHours(product.loadProfile ?? 'BASE', period));
}
