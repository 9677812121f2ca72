import type { Market } from '../book/market.ts';
import { isNetAccount, type Booking, type OpenClose, type PositionAccount } from '../records/position.ts';
import { checkText, MAX_REFERENCE_LENGTH, type Optional } from '../values/input.ts';
import { reject, type Rejection } from '../values/rejection.ts';

export interface BookingInput {
  readonly account: PositionAccount;
  readonly openClose?: Optional<OpenClose>;
  readonly client?: Optional<string>;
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
