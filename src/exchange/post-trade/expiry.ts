import { endGiveUp } from '../accounts/give-ups.ts';
import { positionOf, post } from '../accounts/ledger.ts';
import type { Instrument } from '../records/instrument.ts';
import { pendingAmong } from '../records/objection.ts';
import { additionTo, isNetAccount, negated, type LongShort, type Position } from '../records/position.ts';
import type { Product } from '../records/product.ts';
import type { Fill } from '../records/trade.ts';
import { findInstrument, productOf } from '../reference/products.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { present } from '../values/invariant.ts';
import { Money } from '../values/money.ts';
import { readPrice } from '../values/price.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';
import type { Side } from '../values/side.ts';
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
  for (const giveUp of pendingAmong(giveUps)) endGiveUp(state, giveUp, 'CANCELLED');
  state.tables.positions.review();
  if (instrument.legs !== null || productOf(state, instrument.id).cascadesInto.length === 0) return;

  instrument.cascadedInto = findCascade(instrument, targets).map(({ id }) => id);
  state.tables.instruments.save(instrument);
  if (instrument.cascadedInto.length > 0) {
    settleExpired(state, instrument);
  } else if (heldIn(state, instrument).length > 0) {
    notify(
      state,
      null,
      'ANNOUNCEMENT',
      `No contracts cover the delivery of ${instrument.id}, so it awaits a final price instead of cascading.`,
    );
  }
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

  instrument.finalPrice = price;
  state.tables.instruments.save(instrument);
  settleExpired(state, instrument);
  return { instrument: { ...instrument } };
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

/**
 * Cascades or closes whatever is held in a contract, if its time has come. After a cancellation it runs again, with the
 * fills that were `undone`: what it then carries on takes back what the first run had put there.
 */
export function settleExpired(state: State, instrument: Instrument, undone?: readonly Fill[]): void {
  const { cascadedInto, finalPrice, settlementPrice } = instrument;
  if (cascadedInto.length === 0 && finalPrice === null) return;
  for (const position of heldIn(state, instrument)) {
    const price = finalPrice ?? settlementPrice;
    post(state, finalPrice === null ? 'CASCADE' : 'FINAL_SETTLEMENT', position, negated(position), { price });
    const opening = openingPart(position, undone);
    const rest = { long: position.long - opening.long, short: position.short - opening.short };
    for (const instrumentId of cascadedInto) {
      const target = positionOf(state, { ...position, instrumentId });
      const { long, short } = additionTo(target, rest, true);
      post(state, 'CASCADE', target, { long: long + opening.long, short: short + opening.short }, { price });
    }
  }
  for (const id of cascadedInto)
    settleExpired(state, present(state.tables.instruments.get(id), 'a contract cascaded into'), undone);
}

/** What goes on gross: at first everything; later, what an undone fill had closed, or its replacement opens. */
function openingPart({ memberId, account, long, short }: Position, undone: readonly Fill[] | undefined): LongShort {
  if (isNetAccount(account)) return { long: 0, short: 0 };
  if (undone === undefined) return { long, short };
  const own = undone.filter((fill) => fill.memberId === memberId && fill.account === account);
  const most = (side: Side): number =>
    total(own, (fill) => {
      if (fill.side !== side) return fill.closedQuantity;
      return fill.openClose === 'OPEN' ? Infinity : 0;
    });
  return { long: Math.min(long, most('BUY')), short: Math.min(short, most('SELL')) };
}

function heldIn(state: State, { id }: Instrument): Position[] {
  const { positions } = state.tables;
  const held = positions.inInstrument(id).filter(({ long, short }) => long + short > 0);
  return held.sort((a, b) => (positions.keyOf(a) < positions.keyOf(b) ? -1 : 1));
}
