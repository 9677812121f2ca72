import { processIncoming } from '../../matching/continuous.ts';
import { isHeld } from '../../matching/day-end.ts';
import { amendAsNew } from '../../matching/order-life.ts';
import { runUntilQuiet } from '../../matching/until-quiet.ts';
import type { Caller } from '../../records/user.ts';
import { findOpenMarket } from '../../reference/products.ts';
import type { OnBehalf } from '../../reference/traders.ts';
import { checkGate } from '../../risk/gate.ts';
import { orderIntent } from '../../risk/intent.ts';
import type { State } from '../../state/state.ts';
import { reject, Rejection } from '../../values/rejection.ts';
import { checkNotCrossing } from '../gas/conditions.ts';
import { findOwnOpenOrder, type OrderReference } from './find-order.ts';

/** 0028a § 42(1), 2013 § 38(1): a combined order that was held overnight comes back as a new entry. */
export function releaseOrder(state: State, input: OrderReference & OnBehalf, caller: Caller) {
  const found = findOwnOpenOrder(state, input, caller);
  if (found instanceof Rejection) return found;
  const { trader, order } = found;
  const market = findOpenMarket(state, order.instrumentId);
  if (market instanceof Rejection) return market;
  if (!isHeld(market, order)) {
    return reject('INVALID_INPUT', '0028a § 42(1)', `The order ${order.id} is no combined order that is being held.`);
  }
  const rejection =
    checkGate(state, 'ORDER', [orderIntent(trader, market, order, 0)]) ?? checkNotCrossing(market, order);
  if (rejection) return rejection;
  amendAsNew(state, market, order, { enteredById: trader.enteredBy?.id ?? order.enteredById });
  processIncoming(state, market, order);
  runUntilQuiet(state);
  return { order: { ...order } };
}
