import { endGiveUp } from '../accounts/give-ups.ts';
import { cascade } from '../accounts/cascades.ts';
import { heldIn } from '../accounts/ledger.ts';
import { takeOut } from '../accounts/positions.ts';
import type { Instrument } from '../records/instrument.ts';
import { pendingAmong } from '../records/objection.ts';
import type { Product } from '../records/product.ts';
import { findInstrument, productOf } from '../reference/products.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { Money } from '../values/money.ts';
import { readPrice, type Price } from '../values/price.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';
import { addDays, type Day } from '../values/time.ts';

/** The contracts that a product cascades into, by their first day of delivery, the longest first. */
type Targets = ReadonlyMap<Day | null, readonly Instrument[]>;

/** § 6(1): what becomes of the positions in contracts that have just expired. */
export function handleExpiries(state: State, expired: readonly Instrument[]): void {
  const known = new Map<string, Targets>();
  for (const instrument of expired) {
    const targets = known.get(instrument.productId) ?? targetsOf(state, productOf(state, instrument.id));
    known.set(instrument.productId, targets);
    handleExpiry(state, instrument, targets);
  }
}

function targetsOf(state: State, { cascadesInto }: Product): Targets {
  const targets = new Map<Day | null, Instrument[]>();
  if (cascadesInto.length === 0) return targets;
  const candidates = state
    .sortedMarkets()
    .filter(
      ({ product, isCombination }) => !isCombination && product.kind === 'FUTURE' && cascadesInto.includes(product.id),
    )
    .map(({ instrument }) => ({ instrument, lastDay: instrument.lastDeliveryDay ?? '' }))
    .sort((a, b) => Number(a.lastDay < b.lastDay) - Number(a.lastDay > b.lastDay));
  for (const { instrument } of candidates) {
    const alike = targets.get(instrument.firstDeliveryDay);
    if (alike) alike.push(instrument);
    else targets.set(instrument.firstDeliveryDay, [instrument]);
  }
  return targets;
}

function handleExpiry(state: State, instrument: Instrument, targets: Targets): void {
  const giveUps = state.tables.giveUps.inInstrument(instrument.id);
  for (const giveUp of sortedById(pendingAmong(giveUps))) endGiveUp(state, giveUp, 'CANCELLED');
  state.tables.positions.review();
  const { legs, delisting, settlementPrice, settlementDate } = instrument;
  if (delisting?.price != null) {
    const heirs = delisting.intoIds.map((id) => state.market(id).instrument);
    if (heirs.length > 0) cascade(state, instrument, heirs, { price: delisting.price, date: null, isFixed: true });
    else closeAt(state, instrument, delisting.price);
    return;
  }
  if (legs !== null || productOf(state, instrument.id).cascadesInto.length === 0) return;

  const heirs = findCascade(instrument, targets);
  if (heirs.length > 0) {
    cascade(state, instrument, heirs, { price: settlementPrice, date: settlementDate, isFixed: false });
  } else if (heldIn(state, instrument).length > 0 && isMeantToCascade(state, instrument, targets)) {
    notify(
      state,
      null,
      'ANNOUNCEMENT',
      `No contracts cover the delivery of ${instrument.id}, so it awaits a final price instead of cascading.`,
    );
  }
}

/** Not one that trades into its delivery, nor the shortest of a product that cascades into itself. */
function isMeantToCascade(state: State, instrument: Instrument, targets: Targets): boolean {
  const { productId, id, tenor, firstDeliveryDay: first, lastDeliveryDay: last } = instrument;
  if (first === null || last === null || first === last || first < state.today) return false;
  if (!productOf(state, id).cascadesInto.includes(productId)) return true;
  if (tenor !== null) return tenor !== 'MONTH';
  const isPart = ({ firstDeliveryDay, lastDeliveryDay }: Instrument): boolean =>
    (firstDeliveryDay ?? '') >= first && (lastDeliveryDay ?? '') <= last;
  return [...targets.values()].some((alike) => alike.some(isPart));
}

/** The contracts that deliver exactly what this one does, the longest possible first. None if there are none. */
function findCascade(parent: Instrument, targets: Targets): Instrument[] {
  const { firstDeliveryDay, lastDeliveryDay, contractVolume } = parent;
  if (firstDeliveryDay === null || lastDeliveryDay === null || contractVolume === null) return [];

  const deadEnds = new Set<Day>();
  function coverFrom(day: Day, end: Day): Instrument[] | undefined {
    if (day > end) return [];
    for (const instrument of deadEnds.has(day) ? [] : (targets.get(day) ?? [])) {
      const lastDay = instrument.lastDeliveryDay ?? '';
      const isShorter = lastDay < end || (lastDay === end && day !== firstDeliveryDay);
      const rest = isShorter ? coverFrom(addDays(lastDay, 1), end) : undefined;
      if (rest) return [instrument, ...rest];
    }
    deadEnds.add(day);
    return undefined;
  }
  const cover = coverFrom(firstDeliveryDay, lastDeliveryDay) ?? [];
  return Money.sum(0, ...cover.map((each) => each.contractVolume ?? 0)).eq(contractVolume) ? cover : [];
}

/** § 6(1): closes all positions in an expired future or option at one price. */
export function setFinalPrice(state: State, input: { readonly instrument: string; readonly price: string }) {
  const instrument = findInstrument(state, input.instrument);
  if (instrument instanceof Rejection) return instrument;
  const price = checkAwaitsFinalPrice(state, instrument) ?? readPrice('price', input.price);
  if (price instanceof Rejection) return price;

  closeAt(state, instrument, price);
  return { instrument: { ...instrument } };
}

function closeAt(state: State, instrument: Instrument, price: Price): void {
  instrument.finalPrice = price;
  state.tables.instruments.save(instrument);
  for (const position of heldIn(state, instrument)) takeOut(state, instrument, position);
}

function checkAwaitsFinalPrice(
  state: State,
  { id, legs, phase, finalPrice, cascadedInto }: Instrument,
): Rejection | undefined {
  if (legs !== null || productOf(state, id).kind === 'SPOT')
    return invalid(`${id} makes no positions, so it has no final price.`);
  if (phase !== 'EXPIRED') return reject('WRONG_PHASE', '§ 6(1)', `${id} has not expired yet.`);
  if (cascadedInto.length > 0)
    return reject('NO_LONGER_OPEN', '§ 6(1)', `${id} has cascaded into ${cascadedInto.join(', ')}.`);
  return finalPrice === null
    ? undefined
    : reject('NO_LONGER_OPEN', '§ 6(1)', `${id} has been closed at its final price.`);
}
