import type { Market } from '../../book/market.ts';
import { processIncoming } from '../../matching/continuous.ts';
import { isHeld } from '../../matching/day-end.ts';
import { amendAsNew, amendInPlace, type Amendment } from '../../matching/order-life.ts';
import { otherSideOf } from '../../matching/quote-life.ts';
import { runUntilQuiet } from '../../matching/until-quiet.ts';
import { isRestricted } from '../../records/call.ts';
import type { Order, Validity } from '../../records/order.ts';
import { checkBidBelowAsk } from '../../records/quote.ts';
import type { Caller } from '../../records/user.ts';
import { checkTakesNewOrders, findReducibleMarket, readLimit } from '../../reference/products.ts';
import type { OnBehalf, Trader } from '../../reference/traders.ts';
import { checkGate } from '../../risk/gate.ts';
import { orderIntent } from '../../risk/intent.ts';
import { checkResponsibility, type AlgoInput } from '../../risk/responsibility.ts';
import type { State } from '../../state/state.ts';
import type { Optional } from '../../values/input.ts';
import { checkQuantity } from '../../values/quantity.ts';
import { invalid, reject, Rejection } from '../../values/rejection.ts';
import type { Day } from '../../values/time.ts';
import { checkMinimum, checkNotCrossing } from '../gas/conditions.ts';
import { findOwnOpenOrder, type OrderReference } from './find-order.ts';
import { checkIceberg, checkSpecialTerms } from './icebergs.ts';
import { checkConditions } from './order-conditions.ts';
import { readPrices } from './order-types.ts';
import { checkLifetime, isProlonged } from './validity.ts';

export interface ModifyOrderInput extends OrderReference, OnBehalf, AlgoInput {
  readonly quantity?: Optional<number>;
  readonly price?: Optional<string>;
  readonly stopPrice?: Optional<string>;
  readonly hiddenPrice?: Optional<string>;
  readonly validity?: Optional<Validity>;
  readonly validUntil?: Optional<Day>;
}

export function modifyOrder(state: State, input: ModifyOrderInput, caller: Caller) {
  const found = findOwnOpenOrder(state, input, caller);
  if (found instanceof Rejection) return found;
  const { trader, order } = found;
  const market = findReducibleMarket(state, order.instrumentId);
  if (market instanceof Rejection) return market;
  const terms = readAmendment(market, order, trader, input);
  if (terms instanceof Rejection) return terms;
  const isNew = isRepricedOrRaised(order, terms) || isProlonged(state, market, order, terms);
  const rejection =
    (isNew ? checkTakesNewOrders(market) : undefined) ??
    checkAmendment(state, market, order, terms) ??
    // § 30(2): what executions have left may be less, but no amendment leaves less.
    (isNew || terms.quantity !== order.quantity
      ? checkMinimum(market, terms.quantity - order.filledQuantity)
      : undefined) ??
    checkResponsibility(
      state,
      trader,
      market,
      trader.user.role === 'ALGO' ? terms.responsibleTraderId : (input.responsibleTrader ?? null),
    ) ??
    // Taking risk off must stay possible under a limit that has been lowered since.
    (isNew ? checkAsNew(state, trader, market, order, terms) : undefined);
  if (rejection) return rejection;

  if (losesPriority(state, market, order, terms)) enterAnew(state, market, order, terms);
  else amendInPlace(state, market, order, terms);
  runUntilQuiet(state);
  return { order: { ...order } };
}

type Amended = Required<Amendment>;

function readAmendment(
  market: Market,
  order: Order,
  { enteredBy }: Trader,
  input: ModifyOrderInput,
): Amended | Rejection {
  if (
    (input.quantity ?? input.price ?? input.stopPrice ?? input.hiddenPrice ?? input.validity ?? input.validUntil) ==
    null
  ) {
    return invalid('Give a new quantity, price, stopPrice, hiddenPrice, validity or validUntil.');
  }
  const prices = readPrices(market, order, input, order);
  if (prices instanceof Rejection) return prices;
  const hiddenPrice =
    input.hiddenPrice == null ? order.hiddenPrice : readLimit('hiddenPrice', input.hiddenPrice, market);
  if (hiddenPrice instanceof Rejection) return hiddenPrice;
  const validity = input.validity ?? order.validity;
  return {
    ...prices,
    hiddenPrice,
    quantity: input.quantity ?? order.quantity,
    validity,
    validUntil: input.validUntil ?? (validity === 'GOOD_TILL_DATE' ? order.validUntil : null),
    enteredById: enteredBy?.id ?? order.enteredById,
    responsibleTraderId: input.responsibleTrader ?? order.responsibleTraderId,
  };
}

function checkAmendment(state: State, market: Market, order: Order, terms: Amended): Rejection | undefined {
  // 0028a § 42(1), 2013 § 38(1): a change that counts as a new order releases one that is held.
  const takesNewPlace =
    terms.price !== order.price || (isHeld(market, order) && losesPriority(state, market, order, terms));
  return (
    checkQuantity(terms.quantity, market.lotSize) ??
    checkAboveFilled(order, terms.quantity) ??
    checkConditions(market, { ...order, ...terms }) ??
    checkStaysRestricted(order, terms) ??
    checkLifetime(state, market, terms) ??
    (order.peakQuantity === null
      ? checkSpecialTerms(market, { ...order, ...terms, condition: null })
      : checkIceberg(market, { ...terms, peakQuantity: order.peakQuantity })) ??
    (takesNewPlace ? checkNotCrossing(market, { ...order, ...terms }) : undefined) ??
    (order.isQuote ? checkQuoteSide(state, { ...order, ...terms }) : undefined)
  );
}

/** It would have to come in without a limit. */
function checkStaysRestricted({ type, validity }: Order, terms: Amended): Rejection | undefined {
  if (type !== 'MARKET_TO_LIMIT' || !isRestricted(validity) || isRestricted(terms.validity)) return undefined;
  return reject(
    'ORDER_TYPE_NOT_ALLOWED',
    '0028a § 25(5)',
    'A MARKET_TO_LIMIT order for an auction stays one; enter a new order.',
  );
}

/** § 21(3), (5): one side may be changed on its own, as long as it stays part of a quote. */
function checkQuoteSide(state: State, order: Order): Rejection | undefined {
  if (order.validity !== 'GOOD_FOR_DAY')
    return reject('INVALID_INPUT', '§ 21(5)', 'A quote is valid for the day only.');
  const other = otherSideOf(state, order)?.price;
  return order.side === 'BUY' ? checkBidBelowAsk(order.price, other) : checkBidBelowAsk(other, order.price);
}

function checkAboveFilled({ filledQuantity }: Order, quantity: number): Rejection | undefined {
  if (quantity > filledQuantity) return undefined;
  return reject(
    'INVALID_QUANTITY',
    '§ 18(7)',
    `The new total is ${quantity}, but ${filledQuantity} are filled already.`,
  );
}

function isRepricedOrRaised(order: Order, terms: Amended): boolean {
  const isRepriced = (['price', 'stopPrice', 'hiddenPrice'] as const).some((field) => terms[field] !== order[field]);
  return isRepriced || terms.quantity > order.quantity;
}

/** § 18(7), § 24(2), § 33(2); 0028a § 35(3), 2013 § 32(3). An order that joins or leaves an auction always comes in anew. */
function losesPriority(state: State, market: Market, order: Order, terms: Amended): boolean {
  const { everyAmendmentLosesPriority, longerValidityLosesPriority } = market.rules;
  if (everyAmendmentLosesPriority || isRepricedOrRaised(order, terms)) return true;
  const counts = longerValidityLosesPriority || isRestricted(order.validity) || isRestricted(terms.validity);
  return counts && isProlonged(state, market, order, terms);
}

/** § 21(4): the other side of a quote is a new entry too, and must pass as one. */
function checkAsNew(state: State, trader: Trader, market: Market, order: Order, terms: Amended): Rejection | undefined {
  const added = terms.quantity - order.quantity;
  const otherSide = order.isQuote ? otherSideOf(state, order) : undefined;
  const intents = [orderIntent(trader, market, { ...order, ...terms }, added)];
  const { responsibleTraderId } = terms;
  if (otherSide) intents.push(orderIntent(trader, market, { ...otherSide, responsibleTraderId }, 0));
  return checkGate(state, 'ORDER', intents);
}

/** § 21(4): with one side of a quote, the other is entered anew too. */
function enterAnew(state: State, market: Market, order: Order, terms: Amended): void {
  const otherSide = order.isQuote ? otherSideOf(state, order) : undefined;
  amendAsNew(state, market, order, terms);
  if (otherSide) amendAsNew(state, market, otherSide, {});
  processIncoming(state, market, order);
  if (otherSide) processIncoming(state, market, otherSide);
}
