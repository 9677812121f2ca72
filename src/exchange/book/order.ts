import type { Day, Instant } from '../calendar/time.ts';
import type { Price } from '../numbers/price.ts';
import type { Booking } from '../positions/position.ts';

export type Side = 'BUY' | 'SELL';
export type OrderType = 'LIMIT';
export type Validity = 'GOOD_FOR_DAY' | 'GOOD_TILL_CANCELLED' | 'GOOD_TILL_DATE';
export type ExecutionCondition = 'IMMEDIATE_OR_CANCEL';
export type OrderStatus = 'OPEN' | 'FILLED' | 'CANCELLED' | 'EXPIRED';
export type CancelReason = 'REQUESTED' | 'EXECUTION_CONDITION';

export interface Order extends Booking {
  readonly id: number;
  readonly clientOrderId: string | null;
  readonly instrumentId: string;
  readonly memberId: string;
  /** The trader whose order it is. */
  readonly userId: string;
  /** § 13: the supervision user who entered it for the trader. */
  readonly enteredById: string | null;
  readonly side: Side;
  readonly type: OrderType;
  readonly condition: ExecutionCondition | null;
  readonly enteredAt: Instant;
  price: Price;
  /** The total, the filled part included. */
  quantity: number;
  filledQuantity: number;
  status: OrderStatus;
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

export function opposite(side: Side): Side {
  return side === 'BUY' ? 'SELL' : 'BUY';
}

/** Whether `price` is as good as `limit`, or better, for someone on `side`. */
export function isWithinLimit(side: Side, price: Price, limit: Price): boolean {
  return side === 'BUY' ? price <= limit : price >= limit;
}
