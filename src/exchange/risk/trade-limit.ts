import { priceLegs, type LegPrices } from '../book/leg-prices.ts';
import type { Market } from '../book/market.ts';
import type { Member } from '../records/member.ts';
import { openQuantity, type Order } from '../records/order.ts';
import { hasTradeLimit, releaseOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { Money, valueOf } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Rejection } from '../values/rejection.ts';
import type { Side } from '../values/side.ts';
import { checkWithinCashLimit } from './cash-limits.ts';
import type { Intent } from './intent.ts';

/** What trading at this price would cost in spot gas. The legs of a combined order start from their reference prices. */
function costOf(market: Market, side: Side, price: Price, quantity: number): Money {
  return costAt(priceLegs([{ market, side, price }]) ?? new Map(), market, side, quantity);
}

/** The legs of a combined order may differ in volume, so its own price does not tell what it costs. */
export function costAt(prices: LegPrices, market: Market, side: Side, quantity: number): Money {
  const gasLegs = market.legs.filter((leg) => hasTradeLimit(leg.market.product));
  const values = gasLegs.map((leg) =>
    valueOf(prices.get(leg.market) ?? 0, quantity * leg.ratio, leg.market.instrument.contractVolume ?? '0'),
  );
  return Money.sum(0, ...values).times(side === 'BUY' ? 1 : -1);
}

type OpenOrderTerms = Pick<Order, 'side' | 'price' | 'hiddenPrice' | 'peakLeft'>;

/** An open order counts only if it would cost money, as a sale at a negative price does too where the release limits sales. */
export function openCostOf(
  market: Market,
  { side, price, hiddenPrice, peakLeft }: OpenOrderTerms,
  quantity: number,
): Money {
  if (!isLimited(market, side)) return new Money(0);
  const shown = Math.min(peakLeft ?? quantity, quantity);
  const cost = (at: Price | null, size: number): Money =>
    Money.max(costOf(market, side, at ?? market.referencePrice ?? 0, size), 0);
  return cost(price, shown).plus(cost(hiddenPrice ?? price, quantity - shown));
}

/** Sales that are not settled offset purchases. Only the older releases let them raise the limit. */
function gasExposure(state: State, memberId: string, purchases: Money | number, salesRaiseLimit: boolean): Money {
  const executed = Money.max(
    new Money(state.tables.gasBalances.get(memberId)?.netPurchases ?? 0).plus(purchases),
    salesRaiseLimit ? -Infinity : 0,
  );
  return state.openOrders.ofMember(memberId).reduce((exposure, order) => {
    const market = state.market(order.instrumentId);
    return isUnderTradeLimit(market) ? exposure.plus(openCostOf(market, order, openQuantity(order))) : exposure;
  }, executed);
}

/** The exposure as the strictest release among the venue's products counts it. */
export function shownGasExposure(state: State, memberId: string): Money {
  const limited = state.tables.products.values().filter(hasTradeLimit);
  const salesRaiseLimit = limited.every((product) => releaseOf(product).tradeLimit.salesRaiseLimit);
  return gasExposure(state, memberId, 0, salesRaiseLimit);
}

export function isUnderTradeLimit({ legs }: Market): boolean {
  return legs.some(({ market }) => hasTradeLimit(market.product));
}

/** A combined order buys in one leg, whichever its side. */
function isLimited({ product, isCombination }: Market, side: Side): boolean {
  return side === 'BUY' || isCombination || releaseOf(product).tradeLimit.limitsSales;
}

/** § 32(2): for an order that will rest, and adds `rise` to what the member's open orders would cost. */
function checkOpenCost(state: State, member: Member, { product }: Market, rise: Money): Rejection | undefined {
  if (rise.lte(0)) return undefined;
  const { rule, salesRaiseLimit } = releaseOf(product).tradeLimit;
  return checkWithinCashLimit(state, { member, scope: 'GAS_SPOT', rule }, () =>
    gasExposure(state, member.id, 0, salesRaiseLimit).plus(rise),
  );
}

/** What an order that trades at once would cost. */
interface Purchase {
  readonly market: Market;
  readonly side: Side;
  readonly cost: Money;
}

/** § 32(2): for trades that are made together. The first that is limited says under which release. */
function checkPurchases(state: State, member: Member, purchases: readonly Purchase[]): Rejection | undefined {
  const limited = purchases.find(({ market, side }) => isLimited(market, side));
  const cost = Money.sum(0, ...purchases.map((purchase) => purchase.cost));
  if (limited === undefined || cost.lte(0)) return undefined;
  const { rule, salesRaiseLimit } = releaseOf(limited.market.product).tradeLimit;
  return checkWithinCashLimit(state, { member, scope: 'GAS_SPOT', rule }, () =>
    gasExposure(state, member.id, cost, salesRaiseLimit),
  );
}

/** § 32(2). Gas spot is never registered, but it can be given up and taken up. */
export function checkTradeLimit(state: State, intent: Intent, together: readonly Intent[]): Rejection | undefined {
  const { member, market, order } = intent;
  if (!isUnderTradeLimit(market)) return undefined;
  if (order === undefined || intent.cost !== undefined) return checkPurchases(state, member, together.map(purchaseOf));
  const terms = { ...order, peakLeft: order.peakLeft ?? order.peakQuantity };
  const cost = openCostOf(market, terms, order.quantity - (order.filledQuantity ?? 0));
  const before = state.tables.orders.get(order.id ?? 0);
  return checkOpenCost(
    state,
    member,
    market,
    cost.minus(before ? openCostOf(market, before, openQuantity(before)) : 0),
  );
}

function purchaseOf({ market, side, price, added, contractVolume, cost }: Intent): Purchase {
  return { market, side, cost: cost ?? valueOf(price ?? 0, side === 'BUY' ? added : -added, contractVolume ?? '0') };
}
