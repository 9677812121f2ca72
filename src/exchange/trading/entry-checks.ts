import type { Market } from '../book/market.ts';
import { openQuantity, sideIn, type Order } from '../book/order.ts';
import { checkOpenCost, checkPurchases, openCostOf, isUnderTradeLimit } from '../gas/financial-limit.ts';
import { checkLimits } from '../limits/check-limits.ts';
import type { Intent } from '../limits/intent.ts';
import { checkOrderValue, checkPriceBand } from '../limits/pre-trade-controls.ts';
import { valueOf } from '../numbers/money.ts';
import { checkQuantity, MAX_TOTAL_QUANTITY } from '../numbers/quantity.ts';
import { positionOf, type PositionAccount } from '../positions/position.ts';
import { findInstrument } from '../reference/instruments.ts';
import { mayTrade, type Member } from '../reference/members.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import type { Trader } from './trader.ts';

export function findMarket(state: State, instrumentId: string): Market | Rejection {
  const market = state.markets.get(instrumentId);
  if (market) return market;
  const instrument = findInstrument(state, instrumentId);
  return instrument instanceof Rejection
    ? instrument
    : reject('WRONG_PHASE', '§ 24(4)', `${instrumentId} has expired.`);
}

/** § 19(2)-(4), § 27(1): orders are taken in the phases that the market model names, until the contract expires. */
export function findOpenMarket(state: State, instrumentId: string): Market | Rejection {
  const market = findMarket(state, instrumentId);
  if (market instanceof Rejection) return market;
  if (market.rules.orders.LIMIT === undefined) {
    return reject(
      'ORDER_TYPE_NOT_ALLOWED',
      market.rules.rule,
      `${market.id} is ${market.product.marketModel}, and has no order book.`,
    );
  }
  if (market.phase === 'HALTED')
    return reject('WRONG_PHASE', '§ 14(1)', `${market.id} is halted; orders can only be deleted.`);
  const { phases, rule } = market.rules.entry;
  if (phases.includes(market.phase)) return market;
  return reject(
    'WRONG_PHASE',
    rule,
    `${market.id} is ${market.phase === 'CLOSED' ? 'closed' : `in ${market.phase}`}, and takes no orders then.`,
  );
}

export function checkAdmission(member: Member): Rejection | undefined {
  if (mayTrade(member)) return undefined;
  return reject('NOT_PERMITTED', '§ 12(2)', `${member.id} is ${member.roles.join(', ')}, and not admitted to trading.`);
}

export type Terms = Pick<
  Order,
  'side' | 'price' | 'stopPrice' | 'hiddenPrice' | 'quantity' | 'peakQuantity' | 'condition' | 'account'
> &
  Partial<Pick<Order, 'id' | 'filledQuantity' | 'peakLeft'>>;

/** § 24(1): what every new order must pass, and every change that counts as one. */
export function checkEntry(
  state: State,
  { member, user }: Trader,
  market: Market,
  terms: Terms,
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
    checkFinancialLimit(state, member, market, terms) ??
    checkLevelCapacity(market, terms) ??
    checkPositionCapacity(state, member, market, terms, added)
  );
}

/** § 32(2), for an order that may rest. `terms` has an id if it amends one. */
function checkFinancialLimit(state: State, member: Member, market: Market, terms: Terms): Rejection | undefined {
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
  const { member, market, side, price, added, contractVolume } = intent;
  const cost = valueOf(price ?? 0, side === 'BUY' ? added : -added, contractVolume ?? '0');
  return (
    checkLimits(state, intent) ??
    // § 32: gas spot is never registered, but it can be taken up.
    (isUnderTradeLimit(market) ? checkPurchases(state, member, [{ market, side, cost }]) : undefined) ??
    checkPositionCapacity(state, member, market, { side, account }, added)
  );
}

/** No price level may outgrow the number that reports it. Stops count with the market orders they may become. */
function checkLevelCapacity(market: Market, { side, price, stopPrice, quantity }: Terms): Rejection | undefined {
  const bookSide = market.side(side);
  const limited = price === null ? 0 : bookSide.quantityAt(price);
  const unlimited = price === null || stopPrice !== null ? bookSide.quantityAt(null) + market.stops.quantity(side) : 0;
  if (Math.max(limited, unlimited) + quantity <= MAX_TOTAL_QUANTITY) return undefined;
  return reject(
    'INVALID_QUANTITY',
    null,
    `The book would hold more than ${MAX_TOTAL_QUANTITY} contracts at that price.`,
  );
}

/** Nor may a position. */
export function checkPositionCapacity(
  state: State,
  { id }: Member,
  { legs }: Market,
  { side, account }: Pick<Terms, 'side' | 'account'>,
  added: number,
): Rejection | undefined {
  const isTooLarge = legs.some(({ market, ratio }) => {
    const legSide = sideIn(ratio, side);
    const held = positionOf(state, { memberId: id, instrumentId: market.id, account })[
      legSide === 'BUY' ? 'long' : 'short'
    ];
    return held + state.openOrders.contracts(id, market, legSide) + added * Math.abs(ratio) > MAX_TOTAL_QUANTITY;
  });
  if (!isTooLarge) return undefined;
  return reject(
    'INVALID_QUANTITY',
    null,
    `With its open orders, the position on ${account} could exceed ${MAX_TOTAL_QUANTITY} contracts.`,
  );
}
