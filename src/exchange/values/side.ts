import type { Price } from './price.ts';

export type Side = 'BUY' | 'SELL';

export const SIDES: readonly Side[] = ['BUY', 'SELL'];

export function opposite(side: Side): Side {
  return side === 'BUY' ? 'SELL' : 'BUY';
}

/** The side that `side` turns into in a leg with this ratio. */
export function sideIn(ratio: number, side: Side): Side {
  return ratio > 0 ? side : opposite(side);
}

/** Whether `price` is as good as `limit`, or better, for someone on `side`. */
export function isWithinLimit(side: Side, price: Price, limit: Price): boolean {
  return side === 'BUY' ? price <= limit : price >= limit;
}

/** Of the limits that there are, the one that lets someone on `side` go furthest. */
export function furthest(side: Side, one: Price | undefined, other: Price | undefined): Price | undefined {
  if (one === undefined || other === undefined) return one ?? other;
  return isWithinLimit(side, one, other) ? other : one;
}
