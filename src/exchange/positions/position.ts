import type { Market } from '../book/market.ts';
import type { Side } from '../book/order.ts';
import { checkText, MAX_REFERENCE_LENGTH, type Optional } from '../input.ts';
import type { DecimalText } from '../numbers/money.ts';
import { reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { keyOf } from '../state/table.ts';

export type PositionAccount = 'P1' | 'P2' | 'A1' | 'M1' | 'M2';
export type OpenClose = 'OPEN' | 'CLOSE';

/** § 43(1). */
export interface Position {
  readonly memberId: string;
  readonly instrumentId: string;
  readonly account: PositionAccount;
  readonly long: number;
  readonly short: number;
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

export interface BookingInput {
  readonly account: PositionAccount;
  readonly openClose?: Optional<OpenClose>;
  readonly client?: Optional<string>;
}

export function isNetAccount(account: PositionAccount): boolean {
  return account === 'M1' || account === 'M2';
}

/** § 20(3): own or customer business, and opening or closing unless the account is kept net. */
export function readBooking({ account, openClose, client }: BookingInput, { legs }: Market): Booking | Rejection {
  const needsOpenClose = !isNetAccount(account) && legs.some(({ market }) => market.product.kind !== 'SPOT');
  if (needsOpenClose && openClose == null) {
    return reject('INVALID_INPUT', '§ 20(3)', `${account} is a gross account, so openClose must be OPEN or CLOSE.`);
  }
  if (client != null && account !== 'A1') {
    return reject(
      'INVALID_INPUT',
      '§ 43(2)',
      `A client's business belongs on the agent account A1, not on ${account}.`,
    );
  }
  return (
    checkText('client', client, MAX_REFERENCE_LENGTH) ?? {
      account,
      openClose: needsOpenClose ? (openClose ?? null) : null,
      client: client ?? null,
    }
  );
}

export function positionOf(state: State, memberId: string, instrumentId: string, account: PositionAccount): Position {
  const position = state.tables.positions.get(keyOf(memberId, instrumentId, account));
  return position ?? { memberId, instrumentId, account, long: 0, short: 0, premium: '0' };
}

/** A closing trade, and any trade on a net account, first reduces the opposite side. What is left opens. */
export function withTrade(position: Position, side: Side, quantity: number, openClose: OpenClose | null): Position {
  const { long, short } = position;
  const closed = openClose === 'OPEN' ? 0 : Math.min(quantity, side === 'BUY' ? short : long);
  const opened = quantity - closed;
  return side === 'BUY'
    ? { ...position, long: long + opened, short: short - closed }
    : { ...position, long: long - closed, short: short + opened };
}
