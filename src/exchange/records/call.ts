import type { Price } from '../values/price.ts';
import type { Instant } from '../values/time.ts';
import type { Validity } from './order.ts';

export type CallKind = 'OPENING' | 'INTRADAY' | 'CLOSING' | 'VOLATILITY' | 'REOPENING';

/** 0028a § 26, in the order in which they can follow one another. */
export type CallStage =
  'CALL' | 'MARKET_ORDER_INTERRUPTION' | 'VOLATILITY_INTERRUPTION' | 'AWAITING_RELEASE' | 'MARKET_BALANCING';

/** An auction in an order book, while it is under way. */
export interface Call {
  readonly kind: CallKind;
  readonly stage: CallStage;
  /** Null where the timetable or supervision ends the stage. */
  readonly endsAt: Instant | null;
  /** In market balancing: the auction's price. */
  readonly price: Price | null;
}

/** 0028a § 25(4), § 27(3), § 36(5): the auctions to which a validity confines an order. */
const AUCTIONS_OF: Readonly<Partial<Record<Validity, readonly CallKind[]>>> = {
  OPENING_AUCTION_ONLY: ['OPENING'],
  CLOSING_AUCTION_ONLY: ['CLOSING'],
  AUCTION_ONLY: ['OPENING', 'INTRADAY', 'CLOSING'],
  ACCEPT_SURPLUS: [],
};

export function isRestricted(validity: Validity): boolean {
  return AUCTIONS_OF[validity] !== undefined;
}

/** Whether an order with this validity may join the book now. Once an auction has its price, none may. */
export function admits(call: Call | null, validity: Validity): boolean {
  if (call === null) return !isRestricted(validity);
  return call.stage !== 'MARKET_BALANCING' && (AUCTIONS_OF[validity]?.includes(call.kind) ?? true);
}
