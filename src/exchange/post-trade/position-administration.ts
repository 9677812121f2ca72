import { positionOf, post } from '../accounts/ledger.ts';
import { changeTo, negated, type LongShort, type Position, type PositionAccount } from '../records/position.ts';
import type { Caller } from '../records/user.ts';
import { findMarket } from '../reference/products.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf } from '../reference/traders.ts';
import { checkTransfer } from '../risk/transfer.ts';
import type { State } from '../state/state.ts';
import type { Optional } from '../values/input.ts';
import { invalid, reject, Rejection } from '../values/rejection.ts';

// § 43(4): what a member may do with its positions. Neither changes what it holds net, nor its premium accounts.

interface PositionReference extends OnBehalf {
  readonly instrument: string;
  readonly account: PositionAccount;
}

export interface TransferPositionInput extends PositionReference {
  readonly toAccount: PositionAccount;
  readonly long?: Optional<number>;
  readonly short?: Optional<number>;
}

export function transferPosition(state: State, input: TransferPositionInput, caller: Caller) {
  const moved = { long: input.long ?? 0, short: input.short ?? 0 };
  const found = findPosition(state, input, caller, moved);
  if (found instanceof Rejection) return found;
  const { member, market, position } = found;
  const account = input.toAccount;
  if (account === position.account) return invalid(`toAccount is ${account}, where the position is already.`);
  const rejection =
    checkTransfer(state, { member, market, side: 'BUY', account }, moved.long) ??
    checkTransfer(state, { member, market, side: 'SELL', account }, moved.short);
  if (rejection) return rejection;

  const target = positionOf(state, { ...position, account });
  post(state, 'POSITION_TRANSFER', position, negated(moved));
  post(state, 'POSITION_TRANSFER', target, changeTo(target, moved));
  return { positions: [positionOf(state, position), positionOf(state, target)] };
}

/** Sets long against short on a gross account. */
export function closeOutPosition(
  state: State,
  input: PositionReference & { readonly quantity: number },
  caller: Caller,
) {
  const closed = { long: input.quantity, short: input.quantity };
  const found = findPosition(state, input, caller, closed);
  if (found instanceof Rejection) return found;

  post(state, 'CLOSING_OUT', found.position, negated(closed));
  return { positions: [positionOf(state, found.position)] };
}

function findPosition(state: State, input: PositionReference, caller: Caller, wanted: LongShort) {
  const trader = findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const market = findMarket(state, input.instrument);
  if (market instanceof Rejection) return market;
  const { member } = trader;
  const position = positionOf(state, { memberId: member.id, instrumentId: market.id, account: input.account });
  return checkHeld(position, wanted, market.lotSize) ?? { member, market, position };
}

function checkHeld(position: Position, { long, short }: LongShort, lotSize: number): Rejection | undefined {
  const isHeld = (wanted: number, held: number): boolean => wanted >= 0 && wanted <= held && wanted % lotSize === 0;
  if (long + short > 0 && isHeld(long, position.long) && isHeld(short, position.short)) return undefined;
  const held = `${position.account} holds ${position.long} long and ${position.short} short, in lots of ${lotSize}`;
  return reject('INVALID_QUANTITY', '§ 43(4)', `${long} long and ${short} short were asked for; ${held}.`);
}
