import { priceLegs, type LegPrices } from '../book/leg-prices.ts';
import type { Market } from '../book/market.ts';
import type { Member } from '../records/member.ts';
import { hasTradeLimit, releaseOf } from '../releases/releases.ts';
import type { State } from '../state/state.ts';
import { total } from '../values/integers.ts';
import { Money, valueOf } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Rejection } from '../values/rejection.ts';
import type { Side } from '../values/side.ts';
import { checkWithinCashLimit } from './cash-limits.ts';
import type { Intent, OrderTerms } from './intent.ts';

/** The legs of a combined order may differ in volume, so its own price does not tell what it costs. */
function costAt(prices: LegPrices, market: Market, side: Side, quantity: number): Money {
  const gasLegs = market.legs.filter((leg) => hasTradeLimit(leg.market.product));
  const values = gasLegs.map((leg) =>
    valueOf(prices.get(leg.market) ?? 0, quantity * leg.ratio, leg.market.instrument.contractVolume ?? '0'),
  );
  return Money.sum(0, ...values).times(side === 'BUY' ? 1 : -1);
}

/** What of an order is open at which price. Without a limit that is an estimate, and its execution is checked. */
function openParts(market: Market, order: OrderTerms, quantity: number): [Price, number][] {
  if (!isLimited(market, order.side)) return [];
  const price = order.price ?? order.stopPrice ?? market.referencePrice ?? 0;
  const shown = Math.min(order.peakLeft ?? order.peakQuantity ?? quantity, quantity);
  return [
    [price, shown],
    [order.hiddenPrice ?? price, quantity - shown],
  ];
}

function unfilled({ quantity, filledQuantity = 0 }: OrderTerms): number {
  return quantity - filledQuantity;
}

/** An open order counts only if it would cost money, as a sale at a negative price does too where the release limits sales. */
function openCostOf(market: Market, order: OrderTerms, quantity = unfilled(order)): Money {
  const { side } = order;
  const costs = openParts(market, order, quantity).map(([price, size]) => {
    const prices = priceLegs([{ market, side, price }]);
    return Money.max(prices ? costAt(prices, market, side, size) : costAtOwnPrice(market, side, price, size), 0);
  });
  return Money.sum(0, ...costs);
}

/** For a combined order whose legs have no price. It is exact where they have one volume. */
function costAtOwnPrice({ legs }: Market, side: Side, price: Price, quantity: number): Money {
  const volumes = legs.map(({ market }) => (hasTradeLimit(market.product) ? market.instrument.contractVolume : null));
  const largest = Money.max(...volumes.map((volume) => volume ?? 0));
  return valueOf(price, side === 'BUY' ? quantity : -quantity, largest.toFixed());
}

/** The sum of `openCostOf`. Orders in one contract are added up in whole numbers, since a member may have thousands. */
function openCosts(state: State, memberId: string): Money {
  let costs = new Money(0);
  const amounts = new Map<Market, bigint>();
  for (const order of state.openOrders.ofMember(memberId)) {
    const market = state.market(order.instrumentId);
    if (!isUnderTradeLimit(market)) continue;
    if (market.isCombination) {
      costs = costs.plus(openCostOf(market, order));
      continue;
    }
    for (const [price, size] of openParts(market, order, unfilled(order))) {
      const paid = Math.max(order.side === 'BUY' ? price : -price, 0);
      amounts.set(market, (amounts.get(market) ?? 0n) + BigInt(paid) * BigInt(size));
    }
  }
  for (const [{ instrument }, amount] of amounts)
    costs = costs.plus(valueOf(1, 1, instrument.contractVolume ?? '0').times(amount.toString()));
  return costs;
}

/** Sales that are not settled offset purchases. Only the older releases let them raise the limit. */
function gasExposure(state: State, memberId: string, purchases: Money | number, salesRaiseLimit: boolean): Money {
  const executed = Money.max(
    new Money(state.tables.gasBalances.get(memberId)?.netPurchases ?? 0).plus(purchases),
    salesRaiseLimit ? -Infinity : 0,
  );
  return executed.plus(openCosts(state, memberId));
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

/** § 32(2), 2013 § 23(1). It limits continuous trading, so a registered trade passes, whoever takes it up. */
export function checkTradeLimit(state: State, intent: Intent, together: readonly Intent[]): Rejection | undefined {
  const { member, market, order, executions } = intent;
  const counts = (each: Intent): boolean =>
    each.member.id === member.id && each.tradingType === 'ORDER_BOOK' && isUnderTradeLimit(each.market);
  if (!counts(intent)) return undefined;
  if (order !== undefined && executions === undefined) return checkOpenCost(state, intent, order);
  // Trades that are made together are checked once, under the release of the first that is limited.
  if (intent !== together.find((each) => counts(each) && isLimited(each.market, each.side))) return undefined;
  const own = together.filter(counts);
  const cost = Money.sum(0, ...own.map(purchaseOf));
  if (cost.lte(0)) return undefined;
  return checkExposure(state, member, market, cost, Money.sum(0, ...own.map(releasedBy)).negated());
}

/** A change that costs no more passes a limit that has been lowered since. */
function checkOpenCost(state: State, { member, market, isStanding }: Intent, order: OrderTerms): Rejection | undefined {
  const cost = openCostOf(market, order);
  const before = state.tables.orders.get(order.id ?? 0);
  const rise = cost.minus(before ? openCostOf(market, before) : 0);
  return (isStanding ? cost : rise).gt(0) ? checkExposure(state, member, market, 0, rise) : undefined;
}

function purchaseOf({ market, side, price, added, contractVolume, executions }: Intent): Money {
  if (executions === undefined) return valueOf(price ?? 0, side === 'BUY' ? added : -added, contractVolume ?? '0');
  return Money.sum(0, ...executions.map(({ legPrices, quantity }) => costAt(legPrices, market, side, quantity)));
}

/** What trades is no longer open. */
function releasedBy({ market, order, isStanding, executions = [] }: Intent): Money {
  if (!isStanding || order === undefined) return new Money(0);
  const left = unfilled(order) - total(executions, ({ quantity }) => quantity);
  return openCostOf(market, order).minus(openCostOf(market, order, left));
}

function checkExposure(
  state: State,
  member: Member,
  { product }: Market,
  purchases: Money | number,
  openRise: Money,
): Rejection | undefined {
  const { rule, salesRaiseLimit } = releaseOf(product).tradeLimit;
  return checkWithinCashLimit(state, { member, scope: 'GAS_SPOT', rule }, () =>
    gasExposure(state, member.id, purchases, salesRaiseLimit).plus(openRise),
  );
}
