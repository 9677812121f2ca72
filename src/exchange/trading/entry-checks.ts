import type { Market } from '../book/market.ts';
import type { Order } from '../book/order.ts';
import { formatPrice } from '../numbers/price.ts';
import { MAX_TOTAL_QUANTITY } from '../numbers/quantity.ts';
import { positionOf } from '../positions/position.ts';
import { findInstrument } from '../reference/instruments.ts';
import { mayTrade, type Member } from '../reference/members.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';

/** § 19(2)-(4), § 27(1): orders are taken from pre-trading to post-trading, until the contract expires. */
export function findOpenMarket(state: State, instrumentId: string): Market | Rejection {
  const market = state.markets.get(instrumentId);
  if (market === undefined) {
    const instrument = findInstrument(state, instrumentId);
    return instrument instanceof Rejection
      ? instrument
      : reject('WRONG_PHASE', '§ 24(4)', `${instrumentId} has expired.`);
  }
  if (market.phase !== 'CLOSED') return market;
  return reject('WRONG_PHASE', '§ 27(1)', `${market.id} is closed; orders are taken from pre-trading to post-trading.`);
}

export function checkAdmission(member: Member): Rejection | undefined {
  if (mayTrade(member)) return undefined;
  return reject('NOT_PERMITTED', '§ 12(2)', `${member.id} is ${member.roles.join(', ')}, and not admitted to trading.`);
}

type Addition = Pick<Order, 'memberId' | 'account' | 'side' | 'price'>;

/** No price level and no position may outgrow the number that reports it. */
export function checkCapacity(
  state: State,
  market: Market,
  { memberId, account, side, price }: Addition,
  added: { readonly toLevel: number; readonly toOpen: number },
): Rejection | undefined {
  if (market.side(side).quantityAt(price) + added.toLevel > MAX_TOTAL_QUANTITY) {
    const message = `The level at ${formatPrice(price)} would hold more than ${MAX_TOTAL_QUANTITY} contracts.`;
    return reject('INVALID_QUANTITY', null, message);
  }
  const position = positionOf(state, memberId, market.id, account);
  const open = state.openOrders.quantity(memberId, market.product.id, side);
  if (added.toOpen > 0 && position[side === 'BUY' ? 'long' : 'short'] + open + added.toOpen > MAX_TOTAL_QUANTITY) {
    const message = `With its open orders, the position on ${account} could exceed ${MAX_TOTAL_QUANTITY} contracts.`;
    return reject('INVALID_QUANTITY', null, message);
  }
  return undefined;
}
