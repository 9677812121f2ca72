import type { Caller } from '../../records/user.ts';
import type { OnBehalf } from '../../reference/traders.ts';
import type { State } from '../../state/state.ts';
import type { Optional } from '../../values/input.ts';
import { invalid } from '../../values/rejection.ts';
import { checkNoRequestId, runBatch, type Retriable } from '../batch.ts';
import { cancelOrder } from './cancel-orders.ts';
import type { OrderReference } from './find-order.ts';
import { modifyOrder, type ModifyOrderInput } from './modify-order.ts';
import { placeOrder, type PlaceOrderInput } from './place-order.ts';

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
