import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Side } from '../values/side.ts';
import type { Instant } from '../values/time.ts';

export type PositionAccount = 'P1' | 'P2' | 'A1' | 'M1' | 'M2';
export const ACCOUNTS: readonly PositionAccount[] = ['P1', 'P2', 'A1', 'M1', 'M2'];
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
  /** Long less short, of what has left it by a cascade. */
  readonly cascaded: number;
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

export const NOTHING: LongShort = { long: 0, short: 0 };

export function isNothing({ long, short }: LongShort): boolean {
  return long === 0 && short === 0;
}

/** What is held after a change. What a side lacks opens on the other, and a net account keeps one side only. */
export function added(held: LongShort, change: LongShort, account: PositionAccount): LongShort {
  const [long, short] = [held.long + change.long, held.short + change.short];
  const setOff = isNetAccount(account) ? Math.min(long, short) : Math.min(long, short, 0);
  return { long: long - setOff, short: short - setOff };
}

/** The entry by which a position takes a change. */
export function changeTo(position: Position, change: LongShort): LongShort {
  const { long, short } = added(position, change, position.account);
  return { long: long - position.long, short: short - position.short };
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
