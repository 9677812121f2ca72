import { checkNoRequestId, runBatch, type Retriable } from '../batch.ts';
import type { Optional } from '../input.ts';
import type { Caller } from '../reference/users.ts';
import { invalid } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { cancelOrder } from './cancel-orders.ts';
import type { OrderReference } from './find-order.ts';
import { modifyOrder, type ModifyOrderInput } from './modify-order.ts';
import { placeOrder, type PlaceOrderInput } from './place-order.ts';
import type { OnBehalf } from './trader.ts';

export interface OrderInstruction {
  readonly place?: Optional<PlaceOrderInput & Retriable>;
  readonly modify?: Optional<ModifyOrderInput & Retriable>;
  readonly cancel?: Optional<OrderReference & OnBehalf & Retriable>;
}

export function submitOrders(
  state: State,
  input: { readonly instructions: readonly OrderInstruction[] },
  caller: Caller,
) {
  return runBatch(state, 'instructions', input.instructions, ({ place, modify, cancel }) => {
    if (place) return checkNoRequestId(place) ?? placeOrder(state, place, caller);
    if (modify) return checkNoRequestId(modify) ?? modifyOrder(state, modify, caller);
    if (cancel) return checkNoRequestId(cancel) ?? cancelOrder(state, cancel, caller);
    return invalid('An instruction needs place, modify or cancel.');
  });
}
