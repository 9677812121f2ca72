import type { Price } from '../values/price.ts';
import type { Side } from '../values/side.ts';
import type { Day, Instant } from '../values/time.ts';
import type { Booking } from './position.ts';

export type OrderType = 'LIMIT' | 'MARKET' | 'STOP' | 'ONE_CANCELS_OTHER' | 'STOP_LIMIT' | 'MARKET_TO_LIMIT';
export type Validity =
  | 'GOOD_FOR_DAY'
  | 'GOOD_TILL_CANCELLED'
  | 'GOOD_TILL_DATE'
  | 'OPENING_AUCTION_ONLY'
  | 'CLOSING_AUCTION_ONLY'
  | 'AUCTION_ONLY'
  | 'ACCEPT_SURPLUS';
export type ExecutionCondition = 'IMMEDIATE_OR_CANCEL' | 'FILL_OR_KILL' | 'ALL_OR_NONE' | 'BOOK_OR_CANCEL';
export type SelfMatchPrevention = 'CANCEL_INCOMING' | 'CANCEL_RESTING' | 'CANCEL_BOTH';
export type OrderStatus = 'OPEN' | 'FILLED' | 'CANCELLED' | 'EXPIRED';
export type CancelReason =
  | 'REQUESTED'
  | 'EXECUTION_CONDITION'
  | 'WOULD_CROSS'
  | 'SELF_MATCH'
  | 'DISCONNECT'
  | 'QUOTE_REPLACED'
  | 'QUOTE_SUSPENDED'
  | 'PRODUCT_DEACTIVATED'
  | 'KILL_SWITCH'
  | 'CASH_LIMIT'
  | 'POSITION_LIMIT'
  | 'PRE_TRADE_CONTROL'
  | 'NEW_MINIMUM'
  | 'SUPERVISION';

/** Who stands behind an order. */
export interface Origin {
  readonly memberId: string;
  /** The trader whose order it is. */
  readonly userId: string;
  /** § 13: the supervision user who entered or changed it for the trader. */
  readonly enteredById: string | null;
  /** § 11(4): the trader who was using the algo account. */
  readonly responsibleTraderId: string | null;
  /** The connection whose end deletes it. */
  readonly sessionId: string | null;
}

export interface Order extends Booking, Origin {
  readonly id: number;
  readonly clientOrderId: string | null;
  readonly instrumentId: string;
  readonly side: Side;
  readonly condition: ExecutionCondition | null;
  readonly selfMatchPrevention: SelfMatchPrevention | null;
  /** § 21: one side of a quote. */
  readonly isQuote: boolean;
  readonly enteredAt: Instant;
  /** It becomes MARKET or LIMIT when its stop is triggered, and LIMIT when a market-to-limit order gets its limit. */
  type: OrderType;
  /** The limit. */
  price: Price | null;
  stopPrice: Price | null;
  triggeredAt: Instant | null;
  /** § 30(4)(c): how much of an iceberg shows at a time, and how much of the present peak is left. */
  readonly peakQuantity: number | null;
  peakLeft: number | null;
  /** The limit of an iceberg's later peaks, where it is not that of the present one. */
  hiddenPrice: Price | null;
  /** The total, the filled part included. */
  quantity: number;
  filledQuantity: number;
  status: OrderStatus;
  /** Open, but out of the book: until its auction, or until its member releases it. */
  isSetAside: boolean;
  cancelReason: CancelReason | null;
  closedAt: Instant | null;
  validity: Validity;
  validUntil: Day | null;
  /** Time priority: the journal position at which the order took its place. */
  rank: number;
  /** The journal position of its last change. */
  position: number;
}

export function openQuantity(order: Order): number {
  return order.status === 'OPEN' ? order.quantity - order.filledQuantity : 0;
}

/** For an open order: whether its place is among the bids or asks. */
export function isInBook({ type, isSetAside }: Order): boolean {
  return type !== 'STOP' && type !== 'STOP_LIMIT' && !isSetAside;
}

/** What the book shows of it. */
export function shownQuantity(order: Order): number {
  return order.peakLeft ?? openQuantity(order);
}

export type Lifetime = Pick<Order, 'validity' | 'validUntil'>;

/** Whether the order lapses when trading ends on `day`. */
export function endsWith(day: Day, { validity, validUntil }: Lifetime): boolean {
  return validity !== 'GOOD_TILL_CANCELLED' && (validUntil === null || validUntil <= day);
}
