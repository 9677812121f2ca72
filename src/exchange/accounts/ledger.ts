import type { Instrument } from '../records/instrument.ts';
import {
  isNothing,
  type LedgerEntry,
  type LedgerKind,
  type LongShort,
  type Position,
  type PositionKey,
} from '../records/position.ts';
import type { State } from '../state/state.ts';
import { invariant } from '../values/invariant.ts';
import { keyOf } from '../values/keys.ts';
import { sum } from '../values/money.ts';

export function positionOf(state: State, { memberId, instrumentId, account }: PositionKey): Position {
  const position = state.tables.positions.get(keyOf(memberId, instrumentId, account));
  return position ?? { memberId, instrumentId, account, long: 0, short: 0, premium: '0', cascaded: 0 };
}

/** In an order that a restart does not change. */
export function positionsIn(state: State, { id }: Instrument): Position[] {
  const { positions } = state.tables;
  return positions.inInstrument(id).toSorted((a, b) => (positions.keyOf(a) < positions.keyOf(b) ? -1 : 1));
}

export function heldIn(state: State, instrument: Instrument): Position[] {
  return positionsIn(state, instrument).filter((position) => !isNothing(position));
}

type Details = Partial<Pick<LedgerEntry, 'premium' | 'fillId' | 'price'>>;

/** The one way in which a position changes. */
export function post(
  state: State,
  kind: LedgerKind,
  holder: PositionKey,
  { long, short }: LongShort,
  details: Details = {},
): LedgerEntry {
  const { memberId, instrumentId, account } = holder;
  const { premium = '0', fillId = null, price = null } = details;
  const before = positionOf(state, holder);
  const after = {
    ...before,
    long: before.long + long,
    short: before.short + short,
    premium: premium === '0' ? before.premium : sum(before.premium, premium),
  };
  invariant(after.long >= 0 && after.short >= 0, 'no side of a position is negative');
  const entry = {
    id: state.journal.next,
    at: state.now,
    kind,
    memberId,
    instrumentId,
    account,
    long,
    short,
    premium,
    fillId,
    price,
  };
  state.tables.positions.save(after);
  state.tables.ledger.save(entry);
  if (state.deletesAtCashLimit) state.reassessed.add(memberId);
  state.journal.record({ kind: 'PositionChanged', entry });
  return entry;
}
