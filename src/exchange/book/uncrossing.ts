import { openQuantity } from '../records/order.ts';
import { total } from '../values/integers.ts';
import { roundDownToTick, type Price } from '../values/price.ts';
import { isWithinLimit, type Side } from '../values/side.ts';
import { priceLegs } from './leg-prices.ts';
import { marketOrderRule } from './market-orders.ts';
import type { Market } from './market.ts';
import type { Level } from './price-ladder.ts';
import type { Queue } from './queue.ts';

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
  const curve = executableAtEachLimit(market).filter(({ quantity }) => quantity > 0);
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

/** § 25(4)-(5): who is served in an auction at this price, in order of priority. */
export function queuesInAuction(market: Market, side: Side, price: Price): Queue[] {
  const book = market.side(side);
  return [...(marketVolumeAt(market, side, price) > 0 ? [book.unlimited] : []), ...book.levels()];
}

/** § 26: market orders keep their range in an auction. */
function marketVolumeAt(market: Market, side: Side, price: Price): number {
  const { quantity } = market.side(side).unlimited;
  return quantity > 0 && marketOrderRule(market).joinsAuctionAt(market, side, price) ? quantity : 0;
}

/** Lowest price first. Market orders count at the prices within their range, but make none. */
function executableAtEachLimit(market: Market): Uncrossing[] {
  const [bids, asks] = [volumesOf(market, 'BUY'), volumesOf(market, 'SELL')];
  let demand = total(bids.values(), (quantity) => quantity);
  let supply = 0;
  return [...new Set([...bids.keys(), ...asks.keys()])]
    .sort((a, b) => a - b)
    .map((price) => {
      supply += asks.get(price) ?? 0;
      const uncrossing = balance(
        price,
        demand + marketVolumeAt(market, 'BUY', price),
        supply + marketVolumeAt(market, 'SELL', price),
      );
      demand -= bids.get(price) ?? 0;
      return uncrossing;
    });
}

function executableAt(market: Market, price: Price): Uncrossing {
  const within = (side: Side): number =>
    marketVolumeAt(market, side, price) +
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
