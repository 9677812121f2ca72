import type { Market } from '../book/market.ts';
import { mayTrade, type Member } from '../records/member.ts';
import { openQuantity, type Order } from '../records/order.ts';
import type { PositionAccount } from '../records/position.ts';
import type { Trader } from '../reference/traders.ts';
import type { State } from '../state/state.ts';
import { valueOf } from '../values/money.ts';
import { checkQuantity } from '../values/quantity.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { opposite } from '../values/side.ts';
import { checkLevelCapacity, checkPositionCapacity } from './capacity.ts';
import { checkCashLimits } from './cash-limits.ts';
import type { Intent } from './intent.ts';
import { checkOrderLimits } from './order-limits.ts';
import { checkPositionLimits } from './position-limits.ts';
import { checkOrderValue, checkPriceBand } from './pre-trade-controls.ts';
import { checkRestrictions } from './restrictions.ts';
import { checkOpenCost, checkPurchases, isUnderTradeLimit, openCostOf } from './trade-limit.ts';

export function checkAdmission(member: Member): Rejection | undefined {
  if (mayTrade(member)) return undefined;
  return reject('NOT_PERMITTED', '§ 12(2)', `${member.id} is ${member.roles.join(', ')}, and not admitted to trading.`);
}

export type OrderTerms = Pick<
  Order,
  'side' | 'price' | 'stopPrice' | 'hiddenPrice' | 'quantity' | 'peakQuantity' | 'condition' | 'account'
> &
  Partial<Pick<Order, 'id' | 'filledQuantity' | 'peakLeft'>>;

/** § 24(1): what every new order must pass, and every change that counts as one. */
export function checkOrder(
  state: State,
  { member, user }: Trader,
  market: Market,
  terms: OrderTerms,
  added = terms.quantity,
  addedOpposite = 0,
): Rejection | undefined {
  const { side, price, stopPrice, quantity, filledQuantity: filled = 0 } = terms;
  const size = { quantity, filled, added, addedOpposite };
  return (
    checkQuantity(quantity, market.lotSize) ??
    checkLimits(state, { member, user, tradingType: 'ORDER_BOOK', market, side, price, ...size }) ??
    checkPriceBand(market, price) ??
    checkPriceBand(market, terms.hiddenPrice) ??
    checkOrderValue(market, price ?? stopPrice, quantity) ??
    // A one-cancels-other order may trade at either of its prices.
    (stopPrice === null ? undefined : checkOrderValue(market, stopPrice, quantity)) ??
    (terms.hiddenPrice === null ? undefined : checkOrderValue(market, terms.hiddenPrice, quantity)) ??
    checkTradeLimit(state, member, market, terms) ??
    checkLevelCapacity(market, terms) ??
    checkPositionCapacity(state, member, market, terms, added)
  );
}

/** § 32(2), for an order that may rest. `terms` has an id if it amends one. */
function checkTradeLimit(state: State, member: Member, market: Market, terms: OrderTerms): Rejection | undefined {
  // An aggression is checked at the prices of the entries that it takes.
  if (!isUnderTradeLimit(market) || (terms.condition === 'FILL_OR_KILL' && !market.rules.matches)) return undefined;
  const cost = openCostOf(
    market,
    { ...terms, peakLeft: terms.peakLeft ?? terms.peakQuantity },
    terms.quantity - (terms.filledQuantity ?? 0),
  );
  const before = state.tables.orders.get(terms.id ?? 0);
  return checkOpenCost(
    state,
    member,
    market,
    cost.minus(before ? openCostOf(market, before, openQuantity(before)) : 0),
  );
}

/** § 28a(2): what a trade made outside the book must pass. The controls of § 24(1) do not apply to it. */
export function checkCommitment(state: State, intent: Intent, account: PositionAccount): Rejection | undefined {
  const { member, market, side, added } = intent;
  return (
    checkLimits(state, intent) ??
    checkGasCost(state, intent) ??
    checkPositionCapacity(state, member, market, { side, account }, added)
  );
}

/** § 23(4)(a), § 32: to be rid of a sale is as good as a purchase, and the other way round. `side` is the one that goes. */
export function checkRemoval(state: State, removed: Intent): Rejection | undefined {
  const intent = { ...removed, side: opposite(removed.side) };
  return checkPositionLimits(state, intent) ?? checkGasCost(state, intent);
}

/** § 23. A limit that nobody has set does not bind. */
function checkLimits(state: State, intent: Intent): Rejection | undefined {
  // 2013 § 35(1).
  const applies = intent.tradingType !== 'ORDER_BOOK' || intent.market.rules.preTradeLimits !== 'NONE';
  return (
    checkRestrictions(state, intent.member, intent.market) ??
    (applies ? checkOrderLimits(state, intent) : undefined) ??
    checkPositionLimits(state, intent) ??
    (applies ? checkCashLimits(state, intent) : undefined)
  );
}

/** § 32: gas spot is never registered, but it can be given up and taken up. */
function checkGasCost(
  state: State,
  { member, market, side, price, added, contractVolume }: Intent,
): Rejection | undefined {
  const cost = valueOf(price ?? 0, side === 'BUY' ? added : -added, contractVolume ?? '0');
  return isUnderTradeLimit(market) ? checkPurchases(state, member, [{ market, side, cost }]) : undefined;
}
