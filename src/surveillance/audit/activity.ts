import type { Event, EventOf } from '../../exchange/records/events.ts';
import type { CancelReason, Order } from '../../exchange/records/order.ts';
import type { Fill } from '../../exchange/records/trade.ts';
import { keyOf } from '../../exchange/values/keys.ts';
import { Money, type DecimalText } from '../../exchange/values/money.ts';
import { dayOf, endOf, type Day, type Instant } from '../../exchange/values/time.ts';
import type { OrderIndex } from '../market/order-index.ts';

const NO_COUNTS = {
  entries: 0,
  modifications: 0,
  cancellations: 0,
  orderCount: 0,
  orderVolume: 0,
  tradeCount: 0,
  tradeVolume: 0,
  boughtQuantity: 0,
  soldQuantity: 0,
};

export const COUNTS = Object.keys(NO_COUNTS);

/** What a member did in an instrument on one day. */
export type Activity = typeof NO_COUNTS & {
  readonly date: Day;
  readonly memberId: string;
  readonly instrumentId: string;
};

/** Regulation (EU) 2017/566 leaves out what a lost connection or a kill function cancels; the exchange's acts are no member's. */
const UNCOUNTED: readonly (CancelReason | null)[] = [
  'DISCONNECT',
  'KILL_SWITCH',
  'PRODUCT_DEACTIVATED',
  'SUPERVISION',
  'CASH_LIMIT',
  'POSITION_LIMIT',
  'PRE_TRADE_CONTROL',
  'NEW_MINIMUM',
];

/** Counts what a stretch of the journal adds to each member's day. */
export class ActivityCounter {
  readonly #counts = new Map<string, Activity>();
  /** The orders whose fills in the legs have come, and whose execution is about to. */
  readonly #inCombination = new Set<number>();
  /** The trade whose fills come next, if it corrects another and so has been counted. */
  #correctionId: number | null = null;
  #today: Day = '';
  #midnight: Instant = -Infinity;

  get added(): Activity[] {
    return [...this.#counts.values()];
  }

  count(event: Event, at: Instant, openOrders: OrderIndex): void {
    if (at >= this.#midnight) this.#midnight = endOf((this.#today = dayOf(at)));
    if (event.kind === 'OrderChanged') this.#countOrder(event, openOrders.get(event.order.id)?.order);
    else if (event.kind === 'FillChanged') this.#countFill(event.fill, openOrders);
    else if (event.kind === 'TradeChanged' && event.trade.replacesId !== null) this.#correctionId = event.trade.id;
  }

  /** A quote is two orders, and an immediate-or-cancel order an entry and perhaps a cancellation, so each counts right. */
  #countOrder({ change, order }: EventOf<'OrderChanged'>, before: Order | undefined): void {
    const add = (what: 'entries' | 'modifications' | 'cancellations', ...orders: Order[]): void => {
      const activity = this.#of(order);
      const weight = order.type === 'ONE_CANCELS_OTHER' ? 2 : 1;
      activity[what]++;
      activity.orderCount += weight * orders.length;
      for (const { quantity, filledQuantity } of orders) activity.orderVolume += weight * (quantity - filledQuantity);
    };
    if (change === 'ENTERED') add('entries', order);
    else if (change === 'MODIFIED') add('modifications', before ?? order, order);
    else if (change === 'CANCELLED' && !UNCOUNTED.includes(order.cancelReason)) add('cancellations', order);
    else if (change === 'EXECUTED' && before) this.#countExecution(order, order.filledQuantity - before.filledQuantity);
  }

  /** An order in a combination has its fills in the legs, so there each execution counts as one trade. */
  #countExecution(order: Order, quantity: number): void {
    const activity = this.#of(order);
    activity.tradeVolume += quantity;
    if (this.#inCombination.delete(order.id)) activity.tradeCount++;
  }

  #countFill(fill: Fill, openOrders: OrderIndex): void {
    if (fill.origin !== 'TRADE' || fill.status !== 'ACTIVE' || fill.id !== fill.position) return;
    if (fill.tradeId === this.#correctionId) return;
    const activity = this.#of(fill);
    activity[fill.side === 'BUY' ? 'boughtQuantity' : 'soldQuantity'] += fill.quantity;
    const order = fill.orderId === null ? undefined : openOrders.get(fill.orderId)?.order;
    if (order?.instrumentId === fill.instrumentId) activity.tradeCount++;
    else if (order) this.#inCombination.add(order.id);
  }

  #of({ memberId, instrumentId }: Order | Fill): Activity {
    const key = keyOf(this.#today, memberId, instrumentId);
    let activity = this.#counts.get(key);
    if (activity === undefined)
      this.#counts.set(key, (activity = { date: this.#today, memberId, instrumentId, ...NO_COUNTS }));
    return activity;
  }
}

/** Regulation (EU) 2017/566: orders ÷ trades − 1. Null where there is no trade to divide by. */
export function orderToTradeRatio(orders: bigint, trades: bigint): DecimalText | null {
  return trades === 0n ? null : new Money(String(orders)).div(String(trades)).minus(1).toDecimalPlaces(6).toFixed();
}
