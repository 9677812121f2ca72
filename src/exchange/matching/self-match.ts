import type { Order } from '../records/order.ts';
import type { State } from '../state/state.ts';
import type { Match, Pairing } from './match.ts';
import { deleteOrder } from './order-life.ts';

type Owned = Pick<Order, 'memberId' | 'selfMatchPrevention'>;

/** Whether two orders are of one member, and either has opted out of trading with its own. */
export function mustNotMeet(one: Owned, other: Owned): boolean {
  return one.memberId === other.memberId && (one.selfMatchPrevention ?? other.selfMatchPrevention) !== null;
}

export function wouldSelfMatch({ pairings }: Match): boolean {
  return pairings.some(({ buy, sell }) => mustNotMeet(buy, sell));
}

/** If a member would trade with itself against an order's wish, deletes what is in the way and returns true. */
export function preventSelfMatch(state: State, { pairings }: Match): boolean {
  const pairing = pairings.find(({ buy, sell }) => mustNotMeet(buy, sell));
  if (pairing === undefined) return false;
  for (const order of ordersToDelete(pairing)) deleteOrder(state, order, 'SELF_MATCH');
  return true;
}

/** The later order decides. If only the earlier has opted in, it gives way: its wish cannot cost another order. */
function ordersToDelete({ buy, sell }: Pairing): Order[] {
  const [resting, incoming] = buy.rank < sell.rank ? [buy, sell] : [sell, buy];
  switch (incoming.selfMatchPrevention) {
    case 'CANCEL_INCOMING':
      return [incoming];
    case 'CANCEL_BOTH':
      return [resting, incoming];
    case 'CANCEL_RESTING':
    case null:
      return [resting];
  }
}
