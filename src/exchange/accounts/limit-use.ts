import type { DailyVolume, VolumeKey } from '../records/limits.ts';
import type { Fill, Trade } from '../records/trade.ts';
import { isBusinessDay } from '../reference/business-days.ts';
import type { State, Timer } from '../state/state.ts';
import { keyOf } from '../values/keys.ts';
import { sum, type Money } from '../values/money.ts';
import type { Side } from '../values/side.ts';
import { startOf } from '../values/time.ts';

/** `cost` is negative for a sale, and for the reversal of a purchase. */
export function countGasTrade(state: State, { memberId, countedOn }: Fill, cost: Money): void {
  const balance = state.tables.gasBalances.get(memberId) ?? { memberId, since: state.today, netPurchases: '0' };
  if (countedOn >= balance.since)
    state.tables.gasBalances.save({ ...balance, netPurchases: sum(balance.netPurchases, cost) });
}

export const gasSettlementDays: Timer = {
  deadlines: () => [],

  fire(state: State): void {
    if (state.now !== startOf(state.today) || !isBusinessDay(state, 'SETTLEMENT', state.today)) return;
    const { gasBalances } = state.tables;
    for (const { memberId } of gasBalances.values())
      gasBalances.save({ memberId, since: state.today, netPurchases: '0' });
  },
};

export function tradedToday(state: State, { memberId, productId, tradingType }: VolumeKey): DailyVolume {
  const volume = state.tables.dailyVolumes.get(keyOf(memberId, productId, tradingType, state.today));
  return volume ?? { memberId, productId, tradingType, date: state.today, bought: 0, sold: 0 };
}

export function countTraded(state: State, tally: VolumeKey, side: Side, quantity: number): void {
  const volume = tradedToday(state, tally);
  const field = side === 'BUY' ? 'bought' : 'sold';
  state.tables.dailyVolumes.save({ ...volume, [field]: volume[field] + quantity });
}

/** § 39(2): a cancelled trade gives back the limit that it used. */
export function releaseAllocation(state: State, { id, buyerId, quantity }: Trade): void {
  const bid = state.tables.bids
    .group(buyerId)
    .find(({ date, tradeIds }) => date === state.today && tradeIds.includes(id));
  if (bid) state.tables.bids.save({ ...bid, releasedQuantity: bid.releasedQuantity + quantity });
}
