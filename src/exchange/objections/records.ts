import type { Instant } from '../calendar/time.ts';
import type { Price } from '../numbers/price.ts';
import type { Trade } from '../positions/trade.ts';
import type { State } from '../state/state.ts';
import { sortedById, type Table } from '../state/table.ts';

export type ObjectionGround = 'SYSTEM_ERROR' | 'ENTRY_MISTAKE' | 'WITHOUT_MANDATE' | 'BROKER_ERROR';
export type ObjectionStatus = 'PENDING' | 'UPHELD' | 'DISMISSED' | 'MOOT';

/** § 10(3): a request to the Management Board to cancel a trade. */
export interface Objection {
  readonly id: number;
  readonly tradeId: number;
  readonly status: ObjectionStatus;
  readonly ground: ObjectionGround;
  readonly memberId: string;
  readonly userId: string;
  readonly reason: string;
  /** Everyone who is told of it. */
  readonly partyIds: readonly string[];
  readonly raisedAt: Instant;
  readonly decideBy: Instant;
  readonly decidedAt: Instant | null;
  readonly decision: string | null;
  readonly costsBorneById: string | null;
}

export type CorrectionStatus = 'PENDING' | 'APPLIED' | 'DECLINED' | 'EXPIRED' | 'MOOT';

/** § 28c(3), § 28d(4): the parties' request to change a registered trade. */
export interface Correction {
  readonly id: number;
  readonly tradeId: number;
  readonly status: CorrectionStatus;
  readonly memberId: string;
  readonly price: Price;
  readonly quantity: number;
  readonly reason: string;
  readonly partyIds: readonly string[];
  readonly agreedByIds: readonly string[];
  readonly expiresAt: Instant;
}

export function saveObjection(state: State, objection: Objection): Objection {
  state.tables.objections.save(objection);
  state.journal.record({ kind: 'ObjectionChanged', objection });
  return objection;
}

export function saveCorrection(state: State, correction: Correction): Correction {
  state.tables.corrections.save(correction);
  state.journal.record({ kind: 'CorrectionChanged', correction });
  return correction;
}

export function pendingAmong<T extends Objection | Correction>(records: readonly T[]): T[] {
  return sortedById(records.filter(({ status }) => status === 'PENDING'));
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
