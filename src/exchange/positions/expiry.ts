import type { Side } from '../book/order.ts';
import { addDays, type Day } from '../calendar/time.ts';
import { present } from '../invariant.ts';
import { total } from '../numbers/integers.ts';
import { Money } from '../numbers/money.ts';
import { readPrice } from '../numbers/price.ts';
import { findInstrument, productOf, type Instrument } from '../reference/instruments.ts';
import { invalid, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { notify } from '../supervision/notices.ts';
import type { Fill } from './fill.ts';
import { endGiveUp, pendingGiveUps } from './give-ups.ts';
import { post } from './ledger.ts';
import { additionTo, isNetAccount, negated, positionOf, type Change, type Position } from './position.ts';

/** § 6(1): what becomes of the positions in a contract that has just expired. */
export function handleExpiry(state: State, instrument: Instrument): void {
  const giveUps = state.tables.giveUps.values().filter(({ instrumentId }) => instrumentId === instrument.id);
  for (const giveUp of pendingGiveUps(giveUps)) endGiveUp(state, giveUp, 'CANCELLED');
  state.tables.positions.review();
  if (instrument.legs !== null || productOf(state, instrument.id).cascadesInto.length === 0) return;

  instrument.cascadedInto = findCascade(state, instrument).map(({ id }) => id);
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
function findCascade(state: State, parent: Instrument): Instrument[] {
  const { firstDeliveryDay, lastDeliveryDay, contractVolume } = parent;
  if (firstDeliveryDay === null || lastDeliveryDay === null || contractVolume === null) return [];
  const { cascadesInto } = productOf(state, parent.id);
  const candidates = state
    .sortedMarkets()
    .filter(
      ({ product, isCombination }) => !isCombination && product.kind === 'FUTURE' && cascadesInto.includes(product.id),
    )
    .map(({ instrument }) => ({ instrument, lastDay: instrument.lastDeliveryDay ?? '' }))
    .sort((a, b) => Number(a.lastDay < b.lastDay) - Number(a.lastDay > b.lastDay));

  const deadEnds = new Set<Day>();
  function coverFrom(day: Day, end: Day): Instrument[] | undefined {
    if (day > end) return [];
    for (const { instrument, lastDay } of deadEnds.has(day) ? [] : candidates) {
      const isShorter = lastDay < end || (lastDay === end && day !== firstDeliveryDay);
      const rest = instrument.firstDeliveryDay === day && isShorter ? coverFrom(addDays(lastDay, 1), end) : undefined;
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
function openingPart({ memberId, account, long, short }: Position, undone: readonly Fill[] | undefined): Change {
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
  const held = positions.values().filter(({ instrumentId, long, short }) => instrumentId === id && long + short > 0);
  return held.sort((a, b) => (positions.keyOf(a) < positions.keyOf(b) ? -1 : 1));
}
