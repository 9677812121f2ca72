import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Side } from '../values/side.ts';
import type { Instant } from '../values/time.ts';

export type PositionAccount = 'P1' | 'P2' | 'A1' | 'M1' | 'M2';
export type OpenClose = 'OPEN' | 'CLOSE';

export interface PositionKey {
  readonly memberId: string;
  readonly instrumentId: string;
  readonly account: PositionAccount;
}

/** Contracts on each side: those held, or a change to them. */
export interface LongShort {
  readonly long: number;
  readonly short: number;
}

/** § 43(1). */
export interface Position extends PositionKey, LongShort {
  /** The premium account: option premium received less paid. */
  readonly premium: DecimalText;
}

/** § 43(2)-(3): how the member wants a trade booked. */
export interface Booking {
  readonly account: PositionAccount;
  /** Null on a net account and in spot contracts. */
  readonly openClose: OpenClose | null;
  readonly client: string | null;
}

export function isNetAccount(account: PositionAccount): boolean {
  return account === 'M1' || account === 'M2';
}

/** How much of a trade on `side` could go to reduce the opposite side of the position. */
export function closable({ long, short }: LongShort, side: Side, quantity: number): number {
  return Math.min(quantity, side === 'BUY' ? short : long);
}

/** What does not close, opens. */
export function changeOf(side: Side, quantity: number, closed: number): LongShort {
  const opened = quantity - closed;
  return side === 'BUY' ? { long: opened, short: 0 - closed } : { long: 0 - closed, short: opened };
}

export function negated({ long, short }: LongShort): LongShort {
  return { long: 0 - long, short: 0 - short };
}

/** The change that brings contracts into a position: as they are, or set against its opposite side first. */
export function additionTo(position: LongShort, added: LongShort, isClosing: boolean): LongShort {
  if (!isClosing) return { long: added.long, short: added.short };
  const side = added.long > added.short ? 'BUY' : 'SELL';
  const quantity = Math.abs(added.long - added.short);
  return changeOf(side, quantity, closable(position, side, quantity));
}

export type LedgerKind =
  | 'TRADE'
  | 'CANCELLATION'
  | 'GIVE_UP'
  | 'TAKE_UP'
  | 'TRADE_TRANSFER'
  | 'TRADE_SEPARATION'
  | 'OPEN_CLOSE_ADJUSTMENT'
  | 'POSITION_TRANSFER'
  | 'CLOSING_OUT'
  | 'CASCADE'
  | 'FINAL_SETTLEMENT';

/** § 43: one change to one position. A position is the sum of its entries. */
export interface LedgerEntry extends PositionKey, LongShort {
  /** Its journal position. */
  readonly id: number;
  readonly at: Instant;
  readonly kind: LedgerKind;
  readonly premium: DecimalText;
  readonly fillId: number | null;
  readonly price: Price | null;
}
