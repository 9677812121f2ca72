import { keyOf } from '../values/keys.ts';
import type { Instant } from '../values/time.ts';

export type NoticeKind = 'ANNOUNCEMENT' | 'HALT' | 'RESUMPTION' | 'DELETION' | 'RESTRICTION' | 'CANCELLATION';

/** What a member's clearing member may read of a notice to that member. */
export type NoticeSharing = 'WHOLE' | 'WITHOUT_REASON' | 'NONE';

/** § 14(2): members learn of measures through the system. */
export interface Notice {
  /** Its journal position. */
  readonly id: number;
  readonly at: Instant;
  /** Null: to all. */
  readonly memberId: string | null;
  readonly kind: NoticeKind;
  readonly text: string;
  readonly reason: string | null;
  readonly sharing: NoticeSharing;
}

export type HaltScope = 'VENUE' | 'PRODUCT' | 'INSTRUMENT' | 'MEMBER';

/** § 14(1): an interruption of trading, or of one member's access. */
export interface Halt {
  readonly id: string;
  readonly scope: HaltScope;
  /** Null for the venue. */
  readonly subjectId: string | null;
  readonly reason: string;
  readonly since: Instant;
  /** Null until it is lifted. From then to this instant, orders are collected for the reopening auction. */
  readonly endsAt: Instant | null;
}

export function haltId(scope: HaltScope, subjectId: string | null): string {
  return subjectId === null ? scope : keyOf(scope, subjectId);
}
