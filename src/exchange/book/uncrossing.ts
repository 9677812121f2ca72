import { total } from '../numbers/integers.ts';
import { roundDownToTick, type Price } from '../numbers/price.ts';
import type { Market } from './market.ts';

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
  const curve = executableAtEachLimit(market).filter(({ quantity }) => quantity > 0);
  const mostVolume = keepLeast(curve, ({ quantity }) => -quantity);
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
function executableAtEachLimit({ bids, asks }: Market): Uncrossing[] {
  const bidLevels = [...bids.levels()];
  const prices = new Set([...bidLevels, ...asks.levels()].map(({ price }) => price));
  let demand = bids.unlimited.quantity + total(bidLevels, ({ quantity }) => quantity);
  let supply = asks.unlimited.quantity;
  return [...prices]
    .sort((a, b) => a - b)
    .map((price) => {
      supply += asks.quantityAt(price);
      const uncrossing = balance(price, demand, supply);
      demand -= bids.quantityAt(price);
      return uncrossing;
    });
}

function executableAt({ bids, asks }: Market, price: Price): Uncrossing {
  let demand = bids.unlimited.quantity;
  let supply = asks.unlimited.quantity;
  for (const level of bids.levels()) if (level.price >= price) demand += level.quantity;
  for (const level of asks.levels()) if (level.price <= price) supply += level.quantity;
  return balance(price, demand, supply);
}

function balance(price: Price, demand: number, supply: number): Uncrossing {
  return { price, quantity: Math.min(demand, supply), surplus: demand - supply };
}

function keepLeast<T>(items: readonly T[], measure: (item: T) => number): T[] {
  const least = items.reduce((lowest, item) => Math.min(lowest, measure(item)), Infinity);
  return items.filter((item) => measure(item) === least);
}
