import { readBooking, type BookingInput } from '../../accounts/booking.ts';
import type { Market } from '../../book/market.ts';
import { processIncoming } from '../../matching/continuous.ts';
import { checkFillable, makeWayForMarketOrders } from '../../matching/fill-or-kill.ts';
import { enterOrder, takeLimit, type NewOrder } from '../../matching/order-life.ts';
import { runUntilQuiet } from '../../matching/until-quiet.ts';
import { isRestricted } from '../../records/call.ts';
import type { ExecutionCondition, OrderType, SelfMatchPrevention, Validity } from '../../records/order.ts';
import type { Caller } from '../../records/user.ts';
import { findOpenMarket, readLimit } from '../../reference/products.ts';
import { findTrader, type OnBehalf, type Trader } from '../../reference/traders.ts';
import { checkGate } from '../../risk/gate.ts';
import { orderIntent } from '../../risk/intent.ts';
import { readOrigin, type AlgoInput } from '../../risk/responsibility.ts';
import { checkAdmission } from '../../risk/restrictions.ts';
import type { State } from '../../state/state.ts';
import { checkText, MAX_REFERENCE_LENGTH, type Optional } from '../../values/input.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { invalid, quoted, Rejection } from '../../values/rejection.ts';
import type { Side } from '../../values/side.ts';
import type { Day } from '../../values/time.ts';
import { aggress, checkAggressions, planFillOrKill } from '../gas/aggression.ts';
import { checkMinimum, checkNotCrossing } from '../gas/conditions.ts';
import { checkSpecialTerms } from './icebergs.ts';
import { checkConditions } from './order-conditions.ts';
import { checkOrderType, limitOfMarketToLimit, readPrices } from './order-types.ts';
import { checkLifetime } from './validity.ts';

export interface PlaceOrderInput extends BookingInput, OnBehalf, AlgoInput {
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
  readonly againstLegs?: Optional<boolean>;
}

export function placeOrder(state: State, input: PlaceOrderInput, caller: Caller) {
  const trader = findTrader(state, input, caller);
  if (trader instanceof Rejection) return trader;
  const market = checkAdmission(trader.member) ?? findOpenMarket(state, input.instrument);
  if (market instanceof Rejection) return market;
  const terms = readOrder(state, market, trader, input);
  if (terms instanceof Rejection) return terms;
  const rejection =
    checkConditions(market, terms) ??
    checkAgainstLegs(market, input) ??
    checkLifetime(state, market, terms) ??
    checkClientOrderId(state, terms) ??
    checkSpecialTerms(market, terms);
  if (rejection) return rejection;
  return terms.condition === 'FILL_OR_KILL' && !market.rules.matches
    ? fillOrKill(state, trader, market, terms)
    : enter(state, trader, market, terms, input.againstLegs ?? false);
}

function fillOrKill(state: State, trader: Trader, market: Market, terms: NewOrder) {
  const aggression = checkQuantity(terms.quantity, market.lotSize) ?? planFillOrKill(market, terms);
  return aggression instanceof Rejection
    ? aggression
    : (checkAggressions(state, trader, [aggression]) ?? aggress(state, aggression));
}

function enter(state: State, trader: Trader, market: Market, terms: NewOrder, againstLegs: boolean) {
  const takesLimitNow = terms.type === 'MARKET_TO_LIMIT' && market.phase === 'TRADING' && !isRestricted(terms.validity);
  const limit = takesLimitNow ? limitOfMarketToLimit(market, terms) : undefined;
  if (limit instanceof Rejection) return limit;
  const priced = limit === undefined ? terms : { ...terms, price: limit };
  const intent = orderIntent(trader, market, priced);
  const rejection =
    checkGate(state, 'ORDER', [intent]) ??
    checkMinimum(market, terms.quantity) ??
    checkNotCrossing(market, terms) ??
    (terms.condition === 'FILL_OR_KILL' ? checkFillable(state, intent, priced, againstLegs) : undefined);
  if (rejection) return rejection;
  const order = enterOrder(state, market, terms);
  if (limit !== undefined) takeLimit(state, market, order, limit);
  if (againstLegs && terms.condition === 'FILL_OR_KILL') makeWayForMarketOrders(state, intent, order);
  processIncoming(state, market, order, againstLegs);
  runUntilQuiet(state);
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

/** 0028a § 42(3). */
function checkAgainstLegs({ id, rules }: Market, { againstLegs }: PlaceOrderInput): Rejection | undefined {
  if (againstLegs == null || rules.paths === 'LEGS_ON_REQUEST') return undefined;
  return invalid(`againstLegs is for option combinations under R0028A and R2013, which ${id} is not.`);
}
