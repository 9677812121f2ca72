import type { Market } from '../../book/market.ts';
import { checkGate } from '../../risk/gate.ts';
import type { State } from '../../state/state.ts';
import type { Side } from '../../values/side.ts';
import { restingIntents } from './aggression.ts';
import { crossBorderEntries } from './cross-border.ts';
import { combinedEntries, type AggressableEntry } from './entries.ts';

/** § 31(2)-(3): what other books imply on one side of this one, the best price first. */
export function impliedEntries(state: State, market: Market, side: Side): AggressableEntry[] {
  if (market.phase !== 'TRADING') return [];
  const entries = [...combinedEntries(market, side), ...crossBorderEntries(state, market, side)];
  // § 32(2): a combined order implies nothing that its member's limit would not let it trade.
  const mayTrade = (entry: AggressableEntry): boolean =>
    checkGate(state, 'EXECUTION', restingIntents(state, { entry, quantity: entry.quantity })) === undefined;
  return entries.filter(mayTrade).sort((a, b) => (side === 'BUY' ? b.price - a.price : a.price - b.price));
}
