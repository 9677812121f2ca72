import type { Instant } from '../values/time.ts';

/** 0028a § 16(4), § 39(4); 2013 § 8(4): a buyer's notice to the market of a cross or pre-arranged trade. */
export interface CrossRequest {
  /** Its journal position. */
  readonly id: number;
  readonly instrumentId: string;
  readonly memberId: string;
  readonly quantity: number;
  /** 2013 § 8(4): whether it covers only orders of just that size. */
  readonly isExact: boolean;
  readonly announcedAt: Instant;
  /** Both orders must be entered between these instants, which are included. */
  readonly coversFrom: Instant;
  readonly coversUntil: Instant;
}

export type AlertKind =
  | 'CROSS_TRADE'
  | 'PRE_ARRANGED_TRADE'
  | 'WASH_TRADE'
  | 'SPOOFING'
  | 'QUOTE_STUFFING'
  | 'MOMENTUM_IGNITION'
  | 'MARKING_THE_CLOSE'
  | 'FRONT_RUNNING'
  | 'OFF_MARKET_REGISTRATION'
  | 'AUCTION_CONCENTRATION';

/** One episode of a suspect practice. The watcher writes alerts; the exchange only recalls those that a case names. */
export interface Alert {
  readonly id: number;
  /** Follows from the journal alone, so that reading the journal twice raises no second alert. */
  readonly episode: string;
  readonly kind: AlertKind;
  readonly instrumentId: string;
  readonly memberIds: readonly string[];
  /** Of the first finding. */
  readonly explanation: string;
  readonly findings: number;
  readonly raisedAt: Instant;
  readonly lastSeenAt: Instant;
  readonly orderIds: readonly number[];
  readonly tradeIds: readonly number[];
}

export type CaseStatus = 'OPEN' | 'INVESTIGATING' | 'CLOSED';
export type CaseOutcome = 'NO_ABUSE' | 'WARNING' | 'REFERRED' | 'REPORTED';

/** Where a case stands. */
interface CaseStanding {
  readonly status: CaseStatus;
  /** Set exactly while it is closed. */
  readonly outcome: CaseOutcome | null;
  readonly assigneeId: string | null;
}

/** An inquiry by market surveillance. */
export interface Case extends CaseStanding {
  readonly id: number;
  readonly title: string;
  readonly openedAt: Instant;
  readonly alertIds: readonly number[];
}

/** What one command did to a case, and where it stood afterwards. A step is never changed. */
export interface CaseStep extends CaseStanding {
  readonly id: number;
  readonly caseId: number;
  readonly at: Instant;
  readonly userId: string;
  readonly note: string | null;
  /** Those that it added. */
  readonly alertIds: readonly number[];
}

/** The members of one group have one beneficial owner. */
export interface Affiliation {
  readonly memberId: string;
  /** Null: it stands alone again. */
  readonly group: string | null;
}

/** 0028a § 16(3): a member has shown that users at different desks do not know of each other's orders. */
export interface DeskAssignment {
  readonly userId: string;
  readonly memberId: string;
  /** Null: no longer at a declared desk. */
  readonly desk: string | null;
}
