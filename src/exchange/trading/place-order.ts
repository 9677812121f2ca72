import type { Market } from '../book/market.ts';
import { enterOrder, type NewOrder } from '../book/order-life.ts';
import type { ExecutionCondition, OrderType, SelfMatchPrevention, Side, Validity } from '../book/order.ts';
import type { Day } from '../calendar/time.ts';
import { aggress, checkAggressions, planFillOrKill } from '../gas/aggression.ts';
import { checkMinimum, checkNotCrossing, checkSpecialTerms } from '../gas/conditions.ts';
import { checkText, MAX_REFERENCE_LENGTH, type Optional } from '../input.ts';
import { processIncoming } from '../matching/continuous.ts';
import { settle } from '../matching/settle.ts';
import { checkQuantity } from '../numbers/quantity.ts';
import { readBooking, type BookingInput } from '../positions/position.ts';
import { readLimit } from '../reference/products.ts';
import type { Caller } from '../reference/users.ts';
import { invalid, quoted, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkAdmission, checkEntry, findOpenMarket } from './entry-checks.ts';
import { checkOrderType, readPrices } from './order-types.ts';
import { readOrigin, type Flagged } from './origin.ts';
import { findTrader, type OnBehalf, type Trader } from './trader.ts';
import { checkLifetime } from './validity.ts';

export interface PlaceOrderInput extends BookingInput, OnBehalf, Flagged {
  readonly clientOrderId?: Optional<string>;
  readonly instrument: string;
  readonly side: Side;
  readonly type?: Optional<OrderType>;
  readonly quantity: number;
  readonly price?: Optional<string>;
  readonly stopPrice?: Optional<string>;
  readonly peakQuantity?: Optional<number>;
  readonly hiddenPrice?: Optional<string>;
  readonly validity?: Optional<Validity>;
  readonly validUntil?: Optional<Day>;
  readonly condition?: Optional<ExecutionCondition>;
  readonly selfMatchPrevention?: Optional<SelfMatchPrevention>;
}

export function placeOrder(state: State, input: PlaceOrderInput, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const market = checkAdmission(trader.member) ?? findOpenMarket(state, input.instrument);
  if (market instanceof Rejection) return market;
  const terms = readOrder(state, market, trader, input);
  if (terms instanceof Rejection) return terms;
  const rejection =
    checkLifetime(state, market, terms) ?? checkClientOrderId(state, terms) ?? checkSpecialTerms(market, terms);
  if (rejection) return rejection;
  return terms.condition === 'FILL_OR_KILL'
    ? fillOrKill(state, trader, market, terms)
    : enter(state, trader, market, terms);
}

function fillOrKill(state: State, trader: Trader, market: Market, terms: NewOrder) {
  const aggression = checkQuantity(terms.quantity, market.lotSize) ?? planFillOrKill(market, terms);
  return aggression instanceof Rejection
    ? aggression
    : (checkAggressions(state, trader, [aggression]) ?? aggress(state, aggression));
}

function enter(state: State, trader: Trader, market: Market, terms: NewOrder) {
  const rejection =
    checkEntry(state, trader, market, terms) ?? checkMinimum(market, terms.quantity) ?? checkNotCrossing(market, terms);
  if (rejection) return rejection;

  const order = enterOrder(state, market, terms);
  processIncoming(state, market, order);
  settle(state);
  return { order: { ...order } };
}

function readOrder(state: State, market: Market, trader: Trader, input: PlaceOrderInput): NewOrder | Rejection {
  const { side } = input;
  const type = input.type ?? 'LIMIT';
  const condition = input.condition ?? null;
  const prices = checkOrderType(market, type, condition) ?? readPrices(market, { type, side }, input);
  if (prices instanceof Rejection) return prices;
  const hiddenPrice = input.hiddenPrice == null ? null : readLimit('hiddenPrice', input.hiddenPrice, market);
  if (hiddenPrice instanceof Rejection) return hiddenPrice;
  const booking = readBooking(input, market);
  if (booking instanceof Rejection) return booking;
  const origin = readOrigin(state, trader, market, input);
  if (origin instanceof Rejection) return origin;
  return {
    clientOrderId: input.clientOrderId ?? null,
    side,
    type,
    quantity: input.quantity,
    validity: input.validity ?? 'GOOD_FOR_DAY',
    validUntil: input.validUntil ?? null,
    condition,
    selfMatchPrevention: input.selfMatchPrevention ?? null,
    isQuote: false,
    peakQuantity: input.peakQuantity ?? null,
    hiddenPrice,
    ...prices,
    ...booking,
    ...origin,
  };
}

function checkClientOrderId(state: State, { memberId, clientOrderId }: NewOrder): Rejection | undefined {
  if (clientOrderId === null) return undefined;
  const namesake = state.openOrders.named(memberId, clientOrderId);
  if (namesake) return invalid(`The open order ${namesake.id} has the clientOrderId ${quoted(clientOrderId)} already.`);
  return checkText('clientOrderId', clientOrderId, MAX_REFERENCE_LENGTH);
}
