import { enterFirstPhase } from '../matching/call-auctions.ts';
import type { Instrument, OptionType } from '../records/instrument.ts';
import type { Product } from '../records/product.ts';
import { phaseOf } from '../reference/phases.ts';
import { findInstrument, findProduct } from '../reference/products.ts';
import { SCHEDULED_ID } from '../reference/tenors.ts';
import type { State } from '../state/state.ts';
import { deliveryHours, type Delivery } from '../values/delivery.ts';
import { checkId, type Optional } from '../values/input.ts';
import type { DecimalText } from '../values/money.ts';
import { formatPrice, parsePrice, readOptionalPrice, readPrice, type Price } from '../values/price.ts';
import { invalid, quoted, reject, Rejection } from '../values/rejection.ts';
import { addDays, formatInstant, hourAfter, type Instant } from '../values/time.ts';

const UNTRADED = {
  phase: 'CLOSED',
  settlementDate: null,
  lastPrice: null,
  lastTradeId: null,
  lastTradeDay: null,
  closingTradeId: null,
  settledAfterTradeId: null,
  determiningTradeId: null,
  secondReferenceTradeId: null,
  definedAfterTradeId: null,
  definedOn: null,
  isPriceDetermined: false,
  lastContractPrice: null,
  secondReferencePrice: null,
  definedReferencePrice: null,
  call: null,
  deferredCall: null,
  cascadedInto: [],
  finalPrice: null,
  cascade: null,
  cascadedFrom: null,
  delisting: null,
} as const;

type InstrumentTerms = Omit<Instrument, keyof typeof UNTRADED>;

export const NO_TERMS = {
  tenor: null,
  legs: null,
  firstDeliveryDay: null,
  lastDeliveryDay: null,
  contractVolume: null,
  optionType: null,
  strike: null,
  underlyingId: null,
  settlementPrice: null,
};

export interface ListInstrumentInput {
  readonly id: string;
  readonly product: string;
  readonly expiresAt: Instant;
  readonly delivery?: Optional<Delivery>;
  readonly contractVolume?: Optional<string>;
  readonly option?: Optional<{ readonly type: OptionType; readonly strike: string; readonly underlying: string }>;
  readonly settlementPrice?: Optional<string>;
}

interface Series {
  readonly type: OptionType;
  readonly strike: Price;
  readonly underlying: Instrument;
}

const MAX_DELIVERY_DAYS = 3660;

export function listInstrument(state: State, input: ListInstrumentInput) {
  const product =
    checkNewInstrumentId(state, input.id) ??
    checkExpiry(state, input.expiresAt) ??
    checkDelivery(input.delivery) ??
    findProduct(state, input.product);
  if (product instanceof Rejection) return product;
  const series = readSeries(state, product, input);
  if (series instanceof Rejection) return series;
  const contractVolume = findContractVolume(product, input, series);
  if (contractVolume instanceof Rejection) return contractVolume;
  const settlementPrice = readOptionalPrice('settlementPrice', input.settlementPrice);
  if (settlementPrice instanceof Rejection) return settlementPrice;

  return addInstrument(state, {
    id: input.id,
    productId: product.id,
    legs: null,
    tenor: null,
    expiresAt: input.expiresAt,
    firstDeliveryDay: input.delivery?.firstDay ?? null,
    lastDeliveryDay: input.delivery?.lastDay ?? null,
    contractVolume,
    optionType: series?.type ?? null,
    strike: series?.strike ?? null,
    underlyingId: series?.underlying.id ?? null,
    settlementPrice,
  });
}

export function addInstrument(state: State, terms: InstrumentTerms) {
  const instrument: Instrument = { ...terms, ...UNTRADED };
  const market = state.addMarket(instrument);
  const phase = phaseOf(state, market);
  state.wakeAt(instrument.expiresAt);
  if (instrument.tenor === 'WITHIN_DAY') state.wakeAt(hourAfter(state.now));
  instrument.phase = phase;
  state.journal.record({ kind: 'InstrumentListed', instrument: { ...instrument } });
  enterFirstPhase(state, market);
  return { instrument: { ...instrument } };
}

export function checkNewInstrumentId(state: State, id: string): Rejection | undefined {
  if (SCHEDULED_ID.test(id))
    return invalid(`The id ${quoted(id)} has the form that is kept for contracts listed by schedule.`);
  return state.tables.instruments.get(id) ? invalid(`The instrument ${id} exists already.`) : checkId('id', id);
}

function checkExpiry(state: State, expiresAt: Instant): Rejection | undefined {
  if (expiresAt > state.now) return undefined;
  return invalid(`expiresAt is ${formatInstant(expiresAt)}; it must be after ${formatInstant(state.now)}.`);
}

function checkDelivery(delivery: Optional<Delivery>): Rejection | undefined {
  if (delivery == null) return undefined;
  const { firstDay, lastDay } = delivery;
  if (firstDay <= lastDay && lastDay < addDays(firstDay, MAX_DELIVERY_DAYS)) return undefined;
  return invalid(`Delivery from ${firstDay} to ${lastDay} must last 1 to ${MAX_DELIVERY_DAYS} days.`);
}

/** § 20(2): an option series has a type, an exercise price and a maturity. */
function readSeries(state: State, product: Product, input: ListInstrumentInput): Series | null | Rejection {
  const { option } = input;
  if (product.kind !== 'OPTION')
    return option ? invalid(`${product.id} is no option product; leave out option.`) : null;
  if (option == null) {
    return reject('INVALID_INPUT', '§ 20(2)', `A series of ${product.id} needs option: type, strike and underlying.`);
  }
  const strike = readPrice('strike', option.strike);
  if (strike instanceof Rejection) return strike;
  const underlying = findInstrument(state, option.underlying);
  if (underlying instanceof Rejection) return underlying;
  if (underlying.optionType !== null || underlying.legs !== null) {
    return invalid(`The underlying ${underlying.id} must be a single future or spot contract.`);
  }
  if (underlying.expiresAt < input.expiresAt)
    return invalid(`The underlying ${underlying.id} expires before the option.`);
  return { type: option.type, strike, underlying };
}

export function readContractVolume(text: string): DecimalText | Rejection {
  const volume = parsePrice(text) ?? 0;
  return volume > 0
    ? formatPrice(volume)
    : invalid(`contractVolume is ${quoted(text)}; it must be 0.000001 to 9999999.999999.`);
}

function findContractVolume(
  product: Product,
  input: ListInstrumentInput,
  series: Series | null,
): DecimalText | Rejection {
  if (input.contractVolume != null) return readContractVolume(input.contractVolume);
  if (input.delivery && product.loadProfile) {
    const hours = deliveryHours(product.loadProfile, input.delivery);
    return hours > 0 ? String(hours) : invalid('The delivery period has no peak hours.');
  }
  return (
    series?.underlying.contractVolume ??
    invalid('Give contractVolume, or a delivery period in a product that has a load profile.')
  );
}
