import type { State } from '../state/state.ts';
import type { Rejection } from '../values/rejection.ts';
import { checkGate } from './gate.ts';
import type { Intent } from './intent.ts';

/** § 43: contracts come to another account of the same member. No guard of a transfer asks how they were traded. */
export function checkTransfer(
  state: State,
  target: Pick<Intent, 'member' | 'market' | 'side' | 'account'>,
  quantity: number,
): Rejection | undefined {
  return checkGate(state, 'TRANSFER', [
    { ...target, user: null, tradingType: 'ORDER_BOOK', price: null, quantity, added: quantity },
  ]);
}
