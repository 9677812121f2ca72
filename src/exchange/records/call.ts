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
  /** 0028a § 27(1): it also stands for an opening auction that has not had its price. */
  readonly includesOpening?: true;
  /** 0028a § 26(2): the stage of an interruption that it has taken over, and whose conditions it must meet. */
  readonly takenOver?: 'VOLATILITY_INTERRUPTION' | 'AWAITING_RELEASE';
}

const SCHEDULED: readonly CallKind[] = ['OPENING', 'INTRADAY', 'CLOSING'];

/** A call that takes on what an earlier one has left undone. After a halt, a scheduled auction is still itself. */
export function succeedingCall(called: CallKind, earlier: Call | null): Call {
  const call: Call = { kind: called, stage: 'CALL', endsAt: null, price: null };
  if (earlier === null || earlier.stage === 'MARKET_BALANCING') return call;
  const kind = called === 'REOPENING' && SCHEDULED.includes(earlier.kind) ? earlier.kind : called;
  const includesOpening = kind !== 'OPENING' && (earlier.kind === 'OPENING' || earlier.includesOpening === true);
  const takenOver = interruptionIn(earlier);
  return { ...call, kind, ...(includesOpening && { includesOpening }), ...(takenOver && { takenOver }) };
}

/** The furthest that an interruption has got, in this call or in one before it. */
export function interruptionIn({ stage, takenOver }: Call): Call['takenOver'] {
  if (takenOver === 'AWAITING_RELEASE') return takenOver;
  return stage === 'VOLATILITY_INTERRUPTION' || stage === 'AWAITING_RELEASE' ? stage : takenOver;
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
  if (call.stage === 'MARKET_BALANCING') return false;
  const isHeld = (kind: CallKind): boolean =>
    kind === call.kind || (kind === 'OPENING' && call.includesOpening === true);
  return AUCTIONS_OF[validity]?.some(isHeld) ?? true;
}
