import type { Trade } from '../records/trade.ts';
import { instrumentOf } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import { setLastTrade } from './trades.ts';

/** A mistaken price must not stay the reference for bands and auctions. */
export function restorePrices(state: State, cancelled: Trade): void {
  const instrument = instrumentOf(state, cancelled);
  for (const combination of state.markets.get(instrument.id)?.combinations ?? []) {
    if (combination.instrument.lastTradeId === cancelled.id) setLastTrade(state, combination.instrument, undefined);
  }
  if (instrument.lastTradeId !== cancelled.id) return;
  const earlierOf = ({ previousLastTradeId }: Trade): Trade | undefined =>
    state.tables.trades.get(previousLastTradeId ?? 0);
  let last = earlierOf(cancelled);
  while (last?.status === 'CANCELLED') last = earlierOf(last);
  // 0028a § 28, § 40(1). What supervision has defined since then stays.
  if (instrument.lastContractPrice === cancelled.price) instrument.lastContractPrice = null;
  if (instrument.definedReferencePrice === null && instrument.secondReferencePrice === cancelled.price)
    instrument.secondReferencePrice = last?.price ?? null;
  setLastTrade(state, instrument, last);
}
