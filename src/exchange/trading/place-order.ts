import type { Market } from '../book/market.ts';
import type { ExecutionCondition, OrderType, Side, Validity } from '../book/order.ts';
import type { Phase } from '../calendar/phases.ts';
import type { Day } from '../calendar/time.ts';
import { checkText, MAX_REFERENCE_LENGTH, type Optional } from '../input.ts';
import { checkQuantity } from '../numbers/quantity.ts';
import { readBooking, type BookingInput } from '../positions/position.ts';
import { readLimit } from '../reference/products.ts';
import type { Caller } from '../reference/users.ts';
import { invalid, quoted, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkAdmission, checkCapacity, findOpenMarket } from './entry-checks.ts';
import { processIncoming } from './matching.ts';
import { enterOrder, type NewOrder } from './order-life.ts';
import { findTrader, type OnBehalf, type Trader } from './trader.ts';
import { checkLifetime } from './validity.ts';

export interface PlaceOrderInput extends BookingInput, OnBehalf {
  readonly clientOrderId?: Optional<string>;
  readonly instrument: string;
  readonly side: Side;
  readonly type?: Optional<OrderType>;
  readonly quantity: number;
  readonly price?: Optional<string>;
  readonly validity?: Optional<Validity>;
  readonly validUntil?: Optional<Day>;
  readonly condition?: Optional<ExecutionCondition>;
}

export function placeOrder(state: State, input: PlaceOrderInput, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const market = checkAdmission(trader.member) ?? findOpenMarket(state, input.instrument);
  if (market instanceof Rejection) return market;
  const terms = readOrder(market, trader, input);
  if (terms instanceof Rejection) return terms;
  const rejection =
    checkQuantity(terms.quantity, market.product.lotSize) ??
    checkLifetime(state, market, terms) ??
    checkRestriction(terms, market.phase) ??
    checkClientOrderId(state, terms) ??
    checkCapacity(state, market, terms, { toLevel: terms.quantity, toOpen: terms.quantity });
  if (rejection) return rejection;

  const order = enterOrder(state, market, terms);
  processIncoming(state, market, order);
  return { order: { ...order } };
}

function readOrder(market: Market, trader: Trader, input: PlaceOrderInput): NewOrder | Rejection {
  if (input.price == null) return reject('INVALID_PRICE', '§ 18(3)', 'A limit order needs a price.');
  const price = readLimit('price', input.price, market.product);
  if (price instanceof Rejection) return price;
  const booking = readBooking(input, market.product.kind);
  if (booking instanceof Rejection) return booking;
  return {
    clientOrderId: input.clientOrderId ?? null,
    instrumentId: market.id,
    memberId: trader.member.id,
    userId: trader.user.id,
    enteredById: trader.enteredBy?.id ?? null,
    side: input.side,
    type: input.type ?? 'LIMIT',
    price,
    quantity: input.quantity,
    validity: input.validity ?? 'GOOD_FOR_DAY',
    validUntil: input.validUntil ?? null,
    condition: input.condition ?? null,
    ...booking,
  };
}

/** § 27(2): a restricted order exists only for the instant of its entry. */
function checkRestriction(order: NewOrder, phase: Phase): Rejection | undefined {
  if (order.condition !== 'IMMEDIATE_OR_CANCEL' || phase === 'TRADING') return undefined;
  return reject('WRONG_PHASE', '§ 27(2)', `Immediate-or-cancel needs the trading phase; it is ${phase}.`);
}

function checkClientOrderId(state: State, { memberId, clientOrderId }: NewOrder): Rejection | undefined {
  if (clientOrderId === null) return undefined;
  const namesake = state.openOrders.named(memberId, clientOrderId);
  if (namesake) return invalid(`The open order ${namesake.id} has the clientOrderId ${quoted(clientOrderId)} already.`);
  return checkText('clientOrderId', clientOrderId, MAX_REFERENCE_LENGTH);
}
