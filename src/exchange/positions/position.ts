import type { Market } from '../book/market.ts';
import type { Side } from '../book/order.ts';
import { checkText, MAX_REFERENCE_LENGTH, type Optional } from '../input.ts';
import type { DecimalText } from '../numbers/money.ts';
import { reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { keyOf } from '../state/table.ts';

export type PositionAccount = 'P1' | 'P2' | 'A1' | 'M1' | 'M2';
export type OpenClose = 'OPEN' | 'CLOSE';

export interface Holder {
  readonly memberId: string;
  readonly instrumentId: string;
  readonly account: PositionAccount;
}

/** Contracts on each side: those held, or a change to them. */
export interface Change {
  readonly long: number;
  readonly short: number;
}

/** § 43(1). */
export interface Position extends Holder, Change {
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

export function positionOf(state: State, { memberId, instrumentId, account }: Holder): Position {
  const position = state.tables.positions.get(keyOf(memberId, instrumentId, account));
  return position ?? { memberId, instrumentId, account, long: 0, short: 0, premium: '0' };
}

/** How much of a trade on `side` could go to reduce the opposite side of the position. */
export function closable({ long, short }: Change, side: Side, quantity: number): number {
  return Math.min(quantity, side === 'BUY' ? short : long);
}

/** What does not close, opens. */
export function changeOf(side: Side, quantity: number, closed: number): Change {
  const opened = quantity - closed;
  return side === 'BUY' ? { long: opened, short: 0 - closed } : { long: 0 - closed, short: opened };
}

export function negated({ long, short }: Change): Change {
  return { long: 0 - long, short: 0 - short };
}

/** The change that brings contracts into a position: as they are, or set against its opposite side first. */
export function additionTo(position: Change, added: Change, isClosing: boolean): Change {
  if (!isClosing) return { long: added.long, short: added.short };
  const side = added.long > added.short ? 'BUY' : 'SELL';
  const quantity = Math.abs(added.long - added.short);
  return changeOf(side, quantity, closable(position, side, quantity));
}
