import { findOpenMarket } from '../book/find-market.ts';
import { amendAsNew } from '../book/order-life.ts';
import { checkNotCrossing } from '../gas/conditions.ts';
import { processIncoming } from '../matching/continuous.ts';
import { settle } from '../matching/settle.ts';
import type { Caller } from '../reference/users.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkEntry } from './entry-checks.ts';
import { findOwnOpenOrder, type OrderReference } from './find-order.ts';
import type { OnBehalf } from './trader.ts';

/** 0028a § 42(1), 2013 § 38(1): a combined order that was held overnight comes back as a new entry. */
export function releaseOrder(state: State, input: OrderReference & OnBehalf, caller: Caller) {
  const found = findOwnOpenOrder(state, input, caller);
  if (found instanceof Rejection) return found;
  const { trader, order } = found;
  const market = findOpenMarket(state, order.instrumentId);
  if (market instanceof Rejection) return market;
  if (!order.isSetAside || market.rules.overnight !== 'IS_HELD') {
    return reject('INVALID_INPUT', '0028a § 42(1)', `The order ${order.id} is no combined order that is being held.`);
  }
  const rejection = checkEntry(state, trader, market, order, 0) ?? checkNotCrossing(market, order);
  if (rejection) return rejection;
  amendAsNew(state, market, order, { enteredById: trader.enteredBy?.id ?? order.enteredById });
  processIncoming(state, market, order);
  settle(state);
  return { order: { ...order } };
}
