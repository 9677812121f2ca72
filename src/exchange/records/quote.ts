import { keyOf } from '../values/keys.ts';
import { formatPrice, type Price } from '../values/price.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import type { Side } from '../values/side.ts';
import type { SelfMatchPrevention } from './order.ts';
import type { Booking } from './position.ts';

export type QuoteStatus = 'ACTIVE' | 'SUSPENDED' | 'ENDED';

export interface QuoteSide {
  readonly price: Price;
  /** What is still open. */
  readonly quantity: number;
}

/** A side that has traded in full, or was deleted, is missing. */
export type QuoteSides = Partial<Record<Side, QuoteSide>>;

export interface QuoteBooking extends Booking {
  readonly selfMatchPrevention: SelfMatchPrevention | null;
}

/** § 21(1): a limited buy order and a limited sell order from one entry. A user has one in each instrument. */
export interface Quote extends QuoteBooking {
  readonly id: string;
  readonly memberId: string;
  readonly userId: string;
  readonly instrumentId: string;
  readonly status: QuoteStatus;
  readonly bidOrderId: number;
  readonly askOrderId: number;
  /** While it is suspended: what reactivation will enter. */
  readonly suspended: QuoteSides | null;
}

export function quoteId(userId: string, instrumentId: string): string {
  return keyOf(userId, instrumentId);
}

export function checkBidBelowAsk(bid: Price | null | undefined, ask: Price | null | undefined): Rejection | undefined {
  if (bid == null || ask == null || bid < ask) return undefined;
  return reject('INVALID_PRICE', '§ 21(1)', `The bid ${formatPrice(bid)} must be below the ask ${formatPrice(ask)}.`);
}
