import type { Amounts, Distances, ProductTerms } from '../records/product.ts';
import { checkHours, givenTimes, type TradingHoursInput } from '../values/hours.ts';
import { amended, checkBetween, checkText, MAX_NAME_LENGTH, type Optional } from '../values/input.ts';
import { readAmount } from '../values/money.ts';
import { formatPrice, readPrice, type Price } from '../values/price.ts';
import { MAX_QUANTITY } from '../values/quantity.ts';
import { invalid, Rejection } from '../values/rejection.ts';
import { checkWindow } from '../values/windows.ts';
import { readListings, type ListingInput } from './listing-schedule.ts';
import { MAX_STAGE_SECONDS, readCorridors, type PriceCorridorsInput } from './price-corridors.ts';

/** The terms that arrive in another form than they are kept in. */
interface UnreadTerms extends Record<'tickSize' | keyof Distances | keyof Amounts, string> {
  hours: TradingHoursInput;
  listings: readonly ListingInput[];
  priceCorridors: PriceCorridorsInput;
}

type GivenTerms = Omit<ProductTerms, keyof UnreadTerms> & UnreadTerms;
export type ProductTermsInput = { readonly [Term in keyof GivenTerms]?: Optional<GivenTerms[Term]> };

const NO_DISTANCES: Distances = { marketOrderRange: null, priceBand: null, registrationPriceRange: null };
const NO_AMOUNTS: Amounts = { maxOrderValue: null, marginPerContract: null };

export const DEFAULT_TERMS: ProductTerms = {
  name: '',
  tickSize: 0,
  lotSize: 1,
  negativePrices: false,
  hours: null,
  volumeAuctionSeconds: null,
  objectionMinutes: 30,
  objectionsExcluded: false,
  settlementDays: 1,
  cascadesInto: [],
  listings: [],
  dailyPreTrading: null,
  minimumQuantity: 1,
  crossingAllowed: false,
  onlySystemOperatorsAggress: false,
  barredConditions: [],
  minimumIcebergQuantity: null,
  minimumPeakQuantity: null,
  priceCorridors: null,
  marketOrderInterruptionSeconds: null,
  marketBalancingSeconds: null,
  ...NO_DISTANCES,
  ...NO_AMOUNTS,
};

/** The terms that result when `input` is laid over `current`. */
export function readProductTerms(input: ProductTermsInput, current: ProductTerms): ProductTerms | Rejection {
  const tickSize = input.tickSize == null ? current.tickSize : readPrice('tickSize', input.tickSize);
  if (tickSize instanceof Rejection) return tickSize;
  const distances = readEach(NO_DISTANCES, input, current, readDistance);
  if (distances instanceof Rejection) return distances;
  const amounts = readEach(NO_AMOUNTS, input, current, readAmount);
  if (amounts instanceof Rejection) return amounts;
  const listings = input.listings === undefined ? current.listings : readListings(input.listings ?? []);
  if (listings instanceof Rejection) return listings;
  const priceCorridors = readCorridors(amended(input.priceCorridors, current.priceCorridors));
  if (priceCorridors instanceof Rejection) return priceCorridors;
  const dailyPreTrading = amended(input.dailyPreTrading, current.dailyPreTrading);
  const hours = input.hours === undefined ? current.hours : input.hours && givenTimes(input.hours);
  const terms: ProductTerms = {
    name: input.name ?? current.name,
    tickSize,
    lotSize: input.lotSize ?? current.lotSize,
    negativePrices: input.negativePrices ?? current.negativePrices,
    hours,
    volumeAuctionSeconds: amended(input.volumeAuctionSeconds, current.volumeAuctionSeconds),
    objectionMinutes: input.objectionMinutes ?? current.objectionMinutes,
    objectionsExcluded: input.objectionsExcluded ?? current.objectionsExcluded,
    settlementDays: input.settlementDays ?? current.settlementDays,
    cascadesInto: [...new Set(amended(input.cascadesInto, current.cascadesInto))],
    listings,
    dailyPreTrading: dailyPreTrading && { ...dailyPreTrading },
    minimumQuantity: input.minimumQuantity ?? current.minimumQuantity,
    crossingAllowed: input.crossingAllowed ?? current.crossingAllowed,
    onlySystemOperatorsAggress: input.onlySystemOperatorsAggress ?? current.onlySystemOperatorsAggress,
    barredConditions: [...new Set(amended(input.barredConditions, current.barredConditions))],
    minimumIcebergQuantity: amended(input.minimumIcebergQuantity, current.minimumIcebergQuantity),
    minimumPeakQuantity: amended(input.minimumPeakQuantity, current.minimumPeakQuantity),
    priceCorridors,
    marketOrderInterruptionSeconds: amended(
      input.marketOrderInterruptionSeconds,
      current.marketOrderInterruptionSeconds,
    ),
    marketBalancingSeconds: amended(input.marketBalancingSeconds, current.marketBalancingSeconds),
    ...distances,
    ...amounts,
  };
  return (
    checkText('name', terms.name, MAX_NAME_LENGTH) ??
    checkSizes(terms) ??
    checkHours(hours) ??
    checkWindow('dailyPreTrading', dailyPreTrading) ??
    terms
  );
}

/** Optional terms of one kind: one that is left out stays, and null clears it. */
function readEach<Field extends string, Value>(
  fields: Record<Field, unknown>,
  input: NoInfer<Partial<Record<Field, Optional<string>>>>,
  current: NoInfer<Record<Field, Value | null>>,
  read: (field: string, text: string) => Value | null | Rejection,
): Record<Field, Value | null> | Rejection {
  const values = {} as Record<Field, Value | null>;
  for (const field of Object.keys(fields) as Field[]) {
    const text: Optional<string> = input[field];
    const value = text === undefined ? current[field] : text === null ? null : read(field, text);
    if (value instanceof Rejection) return value;
    values[field] = value;
  }
  return values;
}

function readDistance(field: string, text: string): Price | Rejection {
  const distance = readPrice(field, text);
  return distance instanceof Rejection || distance >= 0
    ? distance
    : invalid(`${field} is ${text}; it must be 0 or more.`);
}

function checkSizes(terms: ProductTerms): Rejection | undefined {
  if (terms.tickSize <= 0) return invalid(`tickSize is ${formatPrice(terms.tickSize)}; it must be above zero.`);
  return (
    checkBetween('lotSize', terms.lotSize, 1, MAX_QUANTITY) ??
    checkBetween('minimumQuantity', terms.minimumQuantity, 1, MAX_QUANTITY) ??
    checkBetween('minimumIcebergQuantity', terms.minimumIcebergQuantity, 1, MAX_QUANTITY) ??
    checkBetween('minimumPeakQuantity', terms.minimumPeakQuantity, 1, MAX_QUANTITY) ??
    checkBetween('marketOrderInterruptionSeconds', terms.marketOrderInterruptionSeconds, 1, MAX_STAGE_SECONDS) ??
    checkBetween('marketBalancingSeconds', terms.marketBalancingSeconds, 1, MAX_STAGE_SECONDS) ??
    checkBetween('volumeAuctionSeconds', terms.volumeAuctionSeconds, 1, 3600) ??
    checkBetween('objectionMinutes', terms.objectionMinutes, 0, 527_040) ??
    checkBetween('settlementDays', terms.settlementDays, 0, 30)
  );
}
