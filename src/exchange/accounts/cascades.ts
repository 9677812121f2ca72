import type { Cascade, Instrument, SettlementPrice } from '../records/instrument.ts';
import { changeTo, negated } from '../records/position.ts';
import type { State } from '../state/state.ts';
import { dayOf } from '../values/time.ts';
import { heldIn, positionOf, positionsIn, post } from './ledger.ts';
import { takeOut } from './positions.ts';

/** § 6: all that is held in a contract that has just expired goes on in each of its heirs, on the same accounts. */
export function cascade(state: State, instrument: Instrument, heirs: readonly Instrument[], terms: Cascade): void {
  const source = { instrumentId: instrument.id, position: state.journal.position };
  instrument.cascadedInto = heirs.map(({ id }) => id);
  instrument.cascade = terms;
  for (const heir of heirs) heir.cascadedFrom = [...(heir.cascadedFrom ?? []), source];
  for (const changed of [instrument, ...heirs]) state.tables.instruments.save(changed);
  for (const position of heldIn(state, instrument)) {
    takeOut(state, instrument, position);
    for (const instrumentId of instrument.cascadedInto) {
      const target = positionOf(state, { ...position, instrumentId });
      post(state, 'CASCADE', target, changeTo(target, position), { price: terms.price });
    }
  }
}

/**
 * A cascade is at the settlement price of the last trading day, which is mostly set after expiry. Each net position then
 * goes back at the price at which it was booked, and on again at the new one.
 */
export function repriceCascade(state: State, instrument: Instrument, { date, price }: SettlementPrice): void {
  const booked = instrument.cascade;
  if (booked === null || booked.isFixed || date < (booked.date ?? date) || date > dayOf(instrument.expiresAt - 1))
    return;
  instrument.cascade = { ...booked, date, price };
  state.tables.instruments.save(instrument);
  if (price === booked.price) return;
  for (const { memberId, account, cascaded } of positionsIn(state, instrument)) {
    if (cascaded === 0) continue;
    for (const instrumentId of [instrument.id, ...instrument.cascadedInto]) {
      const position = positionOf(state, { memberId, instrumentId, account });
      const back = changeTo(position, { long: instrumentId === instrument.id ? cascaded : -cascaded, short: 0 });
      post(state, 'CASCADE', position, back, { price: booked.price });
      post(state, 'CASCADE', position, negated(back), { price });
    }
  }
}
