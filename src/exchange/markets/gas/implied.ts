import type { Market } from '../../book/market.ts';
import type { State } from '../../state/state.ts';
import type { Side } from '../../values/side.ts';
import { crossBorderEntries } from './cross-border.ts';
import { combinedEntries, type AggressableEntry } from './entries.ts';

/** § 31(2)-(3): what other books imply on one side of this one, the best price first. */
export function impliedEntries(state: State, market: Market, side: Side): AggressableEntry[] {
  if (market.phase !== 'TRADING') return [];
  const entries = [...combinedEntries(market, side), ...crossBorderEntries(state, market, side)];
  return entries.sort((a, b) => (side === 'BUY' ? b.price - a.price : a.price - b.price));
}
