import { pendingAmong, type Correction, type Objection } from '../records/objection.ts';
import type { Trade } from '../records/trade.ts';
import type { State } from '../state/state.ts';
import type { Table } from '../state/table.ts';

export function saveObjection(state: State, objection: Objection): Objection {
  state.tables.objections.save(objection);
  state.journal.record({ kind: 'ObjectionChanged', objection });
  return objection;
}

/** § 10(3): a correction ends no objection. It stands against the new trade, and that trade's parties are told. */
export function carryObjections(state: State, old: Trade, successor: Trade): void {
  for (const objection of pendingAmong(state.tables.objections.group(old.id))) {
    const partyIds = [...new Set([...objection.partyIds, ...partiesTo(state, [successor])])];
    const carried = { ...objection, tradeId: successor.id, partyIds };
    state.tables.objections.move(carried);
    saveObjection(state, carried);
  }
}

export function saveCorrection(state: State, correction: Correction): Correction {
  state.tables.corrections.save(correction);
  state.journal.record({ kind: 'CorrectionChanged', correction });
  return correction;
}

/** Whoever holds or has held a part of these trades, or took part in their registration. */
export function partiesTo(state: State, trades: readonly Trade[]): string[] {
  const holders = trades.flatMap(({ id }) => state.tables.fills.group(id).map(({ memberId }) => memberId));
  return [...new Set([...holders, ...trades.flatMap(({ disclosedTo }) => disclosedTo)])].sort();
}

/** Whoever takes a trade up is told of what is pending against it. */
export function includeParty(state: State, trades: readonly Trade[], memberId: string): void {
  const untold = <T extends Objection | Correction>(table: Table<T>): T[] =>
    pendingAmong(trades.flatMap(({ id }) => table.group(id)))
      .filter(({ partyIds }) => !partyIds.includes(memberId))
      .map((record) => ({ ...record, partyIds: [...record.partyIds, memberId] }));
  for (const objection of untold(state.tables.objections)) saveObjection(state, objection);
  for (const correction of untold(state.tables.corrections)) saveCorrection(state, correction);
}
