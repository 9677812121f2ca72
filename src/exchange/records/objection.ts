import { sortedById } from '../values/keys.ts';
import type { Price } from '../values/price.ts';
import type { Side } from '../values/side.ts';
import type { Instant } from '../values/time.ts';
import type { Booking } from './position.ts';

export type ObjectionGround = 'SYSTEM_ERROR' | 'ENTRY_MISTAKE' | 'WITHOUT_MANDATE' | 'BROKER_ERROR';
export type ObjectionStatus = 'PENDING' | 'UPHELD' | 'DISMISSED' | 'MOOT';

/** § 10(3): a request to the Management Board to cancel a trade. */
export interface Objection {
  readonly id: number;
  /** After a correction, the trade that has taken its place. */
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

/** The member that a side was meant for. It has a booking once it has agreed. */
export interface Newcomer {
  readonly memberId: string;
  readonly side: Side;
  readonly booking: Booking | null;
  /** § 23(3): its user who agreed. */
  readonly traderId?: string;
}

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
  /** Those whose close is its deadline. */
  readonly contractIds: readonly string[];
  /** The contract that was meant, if it is another. */
  readonly instrumentId: string | null;
  readonly newcomer: Newcomer | null;
  /** The trade that it repeats. Nothing then takes its place. */
  readonly duplicateOfId: number | null;
}

export function pendingAmong<T extends { readonly id: number; readonly status: string }>(records: readonly T[]): T[] {
  return sortedById(records.filter(({ status }) => status === 'PENDING'));
}

export type ConfirmationStatus = 'OPEN' | 'OBJECTED' | 'APPROVED';

/** 0028a § 8: it keeps a fill's confirmation from being approved, and leaves the trade as it is. */
export interface ConfirmationObjection {
  /** The `confirmationId` of its fills. */
  readonly id: number;
  readonly userId: string;
  readonly reason: string;
  readonly raisedAt: Instant;
}

/** Silence approves, so nothing has to happen at the deadline. */
export function confirmationStatus(approvedAt: Instant, isObjected: boolean, now: Instant): ConfirmationStatus {
  if (isObjected) return 'OBJECTED';
  return now < approvedAt ? 'OPEN' : 'APPROVED';
}
