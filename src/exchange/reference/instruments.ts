import type { Call } from '../book/call.ts';
import { deliveryHours, type Delivery } from '../calendar/delivery.ts';
import { calledAuction, phaseOf, type Phase } from '../calendar/phases.ts';
import { addDays, formatInstant, hourAfter, type Day, type Instant } from '../calendar/time.ts';
import { newCall, setPhase } from '../calls/stages.ts';
import { checkId, type Optional } from '../input.ts';
import { present } from '../invariant.ts';
import type { DecimalText } from '../numbers/money.ts';
import { formatPrice, parsePrice, readOptionalPrice, readPrice, type Price } from '../numbers/price.ts';
import { invalid, notFound, quoted, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { findProduct, type Product } from './products.ts';
import { SCHEDULED_ID, type Tenor } from './tenors.ts';

export type OptionType = 'CALL' | 'PUT';

/** One maturity of a product, one series of an option, or a combination of such contracts. */
export interface Instrument {
  readonly id: string;
  /** Of a combination: its first leg's. */
  readonly productId: string;
  readonly legs: readonly { readonly instrumentId: string; readonly ratio: number }[] | null;
  readonly expiresAt: Instant;
  readonly firstDeliveryDay: Day | null;
  readonly lastDeliveryDay: Day | null;
  /** Set if its product's schedule listed it. */
  readonly tenor: Tenor | null;
  /** Null for a combination. That of a within-day contract shrinks by the hour. */
  contractVolume: DecimalText | null;
  readonly optionType: OptionType | null;
  readonly strike: Price | null;
  readonly underlyingId: string | null;
  phase: Phase;
  settlementPrice: Price | null;
  /** Null while the settlement price is the one given at listing. */
  settlementDate: Day | null;
  lastPrice: Price | null;
  /** The trade that set it. */
  lastTradeId: number | null;
  /** After expiry: the contracts that its positions went on in, or else the price at which they were closed. */
  cascadedInto: readonly string[];
  finalPrice: Price | null;
  /** § 26(1): whether two limit orders have ever traded with each other in it. */
  isPriceDetermined: boolean;
  /** 0028a § 40(1): today's last price between two limit orders. Kept only where market orders go by it. */
  lastContractPrice: Price | null;
  /** 0028a § 28: that of today's last auction, else the last price before today. */
  secondReferencePrice: Price | null;
  /** 0028a § 28: supervision's, until the next trade. */
  definedReferencePrice: Price | null;
  /** The auction that is under way, where the market model announces it. */
  call: Call | null;
}

const UNTRADED = {
  phase: 'CLOSED',
  settlementDate: null,
  lastPrice: null,
  lastTradeId: null,
  isPriceDetermined: false,
  lastContractPrice: null,
  secondReferencePrice: null,
  definedReferencePrice: null,
  call: null,
  cascadedInto: [],
  finalPrice: null,
} as const;

type Terms = Omit<Instrument, keyof typeof UNTRADED>;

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

export function findInstrument(state: State, id: string): Instrument | Rejection {
  return state.tables.instruments.get(id) ?? notFound('instrument', id);
}

/** For an instrument that a record names, and that is open or has been recalled with it. */
export function instrumentOf(state: State, { instrumentId }: { readonly instrumentId: string }): Instrument {
  return present(state.tables.instruments.get(instrumentId), 'the instrument of a record');
}

export function productOf(state: State, instrumentId: string): Product {
  return present(state.tables.products.get(instrumentOf(state, { instrumentId }).productId), "an instrument's product");
}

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

export function addInstrument(state: State, terms: Terms) {
  const instrument: Instrument = {
    ...terms,
    ...UNTRADED,
  };
  const market = state.addMarket(instrument);
  const phase = phaseOf(state, market);
  const called = calledAuction(state, market, phase);
  state.wakeAt(instrument.expiresAt);
  if (instrument.tenor === 'WITHIN_DAY') state.wakeAt(hourAfter(state.now));
  instrument.phase = phase;
  state.journal.record({ kind: 'InstrumentListed', instrument: { ...instrument } });
  setPhase(state, market, phase, called ? newCall(called) : null);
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
