import { openQuantity } from '../records/order.ts';
import { total } from '../values/integers.ts';
import { roundDownToTick, type Price } from '../values/price.ts';
import { isWithinLimit, type Side } from '../values/side.ts';
import { priceLegs } from './leg-prices.ts';
import { marketOrderRule } from './market-orders.ts';
import type { Market } from './market.ts';
import type { Level } from './price-ladder.ts';

/** What an auction would execute at one price. */
export interface Uncrossing {
  readonly price: Price;
  readonly quantity: number;
  /** Demand less supply at that price. */
  readonly surplus: number;
}

/**
 * § 25(1): the price at which the most can be executed, or none. The auction and its indicative price
 * both come from here.
 */
export function findUncrossing(market: Market): Uncrossing | undefined {
  const uncrossing = mostExecutable(market);
  return uncrossing && priceLegs([{ market, side: 'BUY', price: uncrossing.price }]) ? uncrossing : undefined;
}

function mostExecutable(market: Market): Uncrossing | undefined {
  const rule = marketOrderRule(market);
  const curve = executableAtEachLimit(market).filter((at) => at.quantity > 0 && rule.allowsAuctionAt(market, at.price));
  const mostVolume = keepLeast(curve, ({ quantity }) => -quantity);
  const ofMarketOrders = Math.min(market.bids.unlimited.quantity, market.asks.unlimited.quantity);
  const price =
    ofMarketOrders > 0 && (mostVolume[0]?.quantity ?? 0) <= ofMarketOrders
      ? rule.priceWithoutLimits(market)
      : undefined;
  if (price !== undefined) return executableAt(market, price);
  const remaining = keepLeast(mostVolume, ({ surplus }) => Math.abs(surplus));
  const [lowest, highest] = [remaining.at(0), remaining.at(-1)];
  if (lowest === undefined || highest === undefined) return undefined;
  if (remaining.every(({ surplus }) => surplus > 0)) return highest;
  if (remaining.every(({ surplus }) => surplus < 0)) return lowest;

  const reference = market.referencePrice ?? Math.floor((lowest.price + highest.price) / 2);
  const onTick = roundDownToTick(reference, market.tickSize);
  return executableAt(market, Math.min(Math.max(onTick, lowest.price), highest.price));
}

/** Lowest price first. Market orders count at every price, but make none. */
function executableAtEachLimit(market: Market): Uncrossing[] {
  const [bids, asks] = [volumesOf(market, 'BUY'), volumesOf(market, 'SELL')];
  let demand = market.bids.unlimited.quantity + total(bids.values(), (quantity) => quantity);
  let supply = market.asks.unlimited.quantity;
  return [...new Set([...bids.keys(), ...asks.keys()])]
    .sort((a, b) => a - b)
    .map((price) => {
      supply += asks.get(price) ?? 0;
      const uncrossing = balance(price, demand, supply);
      demand -= bids.get(price) ?? 0;
      return uncrossing;
    });
}

function executableAt(market: Market, price: Price): Uncrossing {
  const within = (side: Side): number =>
    market.side(side).unlimited.quantity +
    total(volumesOf(market, side), ([limit, quantity]) => (isWithinLimit(side, price, limit) ? quantity : 0));
  return balance(price, within('BUY'), within('SELL'));
}

/** By limit. An iceberg takes part with all that is open, or the book would stay crossed. */
function volumesOf(market: Market, side: Side): Map<Price, number> {
  const volumeOf = (level: Level): number =>
    market.rules.icebergs === 'NONE' ? level.quantity : total(level, openQuantity);
  return new Map([...market.side(side).levels()].map((level) => [level.price, volumeOf(level)]));
}

function balance(price: Price, demand: number, supply: number): Uncrossing {
  return { price, quantity: Math.min(demand, supply), surplus: demand - supply };
}

function keepLeast<T>(items: readonly T[], measure: (item: T) => number): T[] {
  const least = items.reduce((lowest, item) => Math.min(lowest, measure(item)), Infinity);
  return items.filter((item) => measure(item) === least);
}
