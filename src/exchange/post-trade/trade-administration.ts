import { readBooking, type BookingInput } from '../accounts/booking.ts';
import { bookFill, reverseFill, splitFill, successorOf } from '../accounts/fills.ts';
import type { Booking, LedgerKind, OpenClose, PositionAccount } from '../records/position.ts';
import type { Fill } from '../records/trade.ts';
import type { Caller } from '../records/user.ts';
import { checkTransfer } from '../risk/transfer.ts';
import type { State } from '../state/state.ts';
import { checkCount, type Optional } from '../values/input.ts';
import { present } from '../values/invariant.ts';
import { allOrRejection, invalid, reject, Rejection } from '../values/rejection.ts';
import { checkParts, findHeldFill, type FillReference, type HeldFill } from './held-fill.ts';

// § 43(4): what a member may do with its own fills. The trade itself stays as it was concluded.

const MAX_PARTS = 100;

export function transferTrade(state: State, input: FillReference & BookingInput, caller: Caller) {
  const held = findHeldFill(state, input, caller);
  if (held instanceof Rejection) return held;
  const booking = readNewBooking(state, held, input);
  if (booking instanceof Rejection) return booking;
  if (isBookedAs(held.fill, booking)) return invalid(`The fill ${held.fill.id} is booked like that already.`);
  return { fills: [rebook(state, held, booking, 'TRADE_TRANSFER')] };
}

export function adjustOpenClose(
  state: State,
  input: FillReference & { readonly openClose: OpenClose },
  caller: Caller,
) {
  const held = findHeldFill(state, input, caller);
  if (held instanceof Rejection) return held;
  const { id, account, client, openClose } = held.fill;
  if (openClose === null)
    return reject('INVALID_INPUT', '§ 20(3)', `The fill ${id} is not on a gross account in a derivative.`);
  if (openClose === input.openClose) return invalid(`The fill ${id} is ${openClose} already.`);
  const booking = readNewBooking(state, held, { account, client, openClose: input.openClose });
  return booking instanceof Rejection ? booking : { fills: [rebook(state, held, booking, 'OPEN_CLOSE_ADJUSTMENT')] };
}

interface PartInput extends Omit<BookingInput, 'account'> {
  readonly quantity: number;
  readonly account?: Optional<PositionAccount>;
}

export function separateTrade(
  state: State,
  input: FillReference & { readonly parts: readonly PartInput[] },
  caller: Caller,
) {
  const held = findHeldFill(state, input, caller);
  if (held instanceof Rejection) return held;
  const { fill, trade, market } = held;
  const quantities = input.parts.map(({ quantity }) => quantity);
  const readPart = (part: PartInput): Booking | Rejection => {
    const account = part.account ?? fill.account;
    const client = part.client ?? (account === fill.account ? fill.client : null);
    return readNewBooking(state, held, { account, client, openClose: part.openClose ?? fill.openClose });
  };
  const bookings =
    checkCount('parts', quantities, MAX_PARTS) ??
    checkParts(fill, market, quantities) ??
    allOrRejection(input.parts.map(readPart));
  if (bookings instanceof Rejection) return bookings;

  const fills = splitFill(state, trade, fill, quantities).map((part, index) => {
    const booking = present(bookings[index], 'the booking of each part');
    return isBookedAs(part, booking) ? part : rebook(state, { ...held, fill: part }, booking, 'TRADE_SEPARATION');
  });
  return { fills };
}

function readNewBooking(state: State, { member, fill, market }: HeldFill, input: BookingInput): Booking | Rejection {
  return (
    checkTransfer(state, { member, market, side: fill.side, account: input.account }, fill.quantity) ??
    readBooking(input, market)
  );
}

function isBookedAs(fill: Fill, { account, openClose, client }: Booking): boolean {
  return fill.account === account && fill.openClose === openClose && fill.client === client;
}

function rebook(state: State, { fill, trade }: HeldFill, booking: Booking, kind: LedgerKind): Fill {
  reverseFill(state, trade, fill, kind);
  return bookFill(state, trade, { ...successorOf(fill), ...booking }, kind);
}
