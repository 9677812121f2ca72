import type { Instant } from '../calendar/time.ts';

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
