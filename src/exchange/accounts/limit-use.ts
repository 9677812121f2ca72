import type { DailyVolume, Tally, Volume, VolumeKey } from '../records/limits.ts';
import { tradingTypeOf, type Fill, type Trade } from '../records/trade.ts';
import { isBusinessDay } from '../reference/business-days.ts';
import { productOf } from '../reference/products.ts';
import { hasTradeLimit } from '../releases/releases.ts';
import type { State, Timer } from '../state/state.ts';
import { keyOf } from '../values/keys.ts';
import { sum, valueOf, type Money } from '../values/money.ts';
import { opposite, type Side } from '../values/side.ts';
import { startOf, type Day } from '../values/time.ts';

/**
 * Enters a fill in the limits of all who have held it, or with a negative `quantity` takes it out of them. One of any age
 * enters its taker's limits on the day of the take-up, so it then leaves the giver's. Otherwise a round trip would make room.
 */
export function countFill(state: State, trade: Trade, fill: Fill, quantity: number): void {
  const product = productOf(state, trade.instrumentId);
  const tally = {
    memberId: fill.memberId,
    userId: fill.traderId,
    productId: product.id,
    tradingType: tradingTypeOf(trade),
  };
  const handovers = fill.handovers ?? [];
  if (fill.countedOn === state.today) countTraded(state, tally, fill.side, quantity);
  for (const { memberId, traderId = null, countedOn, givenOn } of handovers) {
    if (countedOn < givenOn && givenOn === state.today)
      countTraded(state, { ...tally, memberId, userId: traderId }, opposite(fill.side), quantity);
  }
  if (!hasTradeLimit(product) || trade.kind === 'REGISTERED') return;
  const cost = valueOf(fill.price, fill.side === 'BUY' ? quantity : -quantity, trade.contractVolume);
  countGasTrade(state, fill.memberId, fill.countedOn, cost);
  for (const { memberId, countedOn, givenOn } of handovers) {
    countGasTrade(state, memberId, countedOn, cost);
    countGasTrade(state, memberId, givenOn, cost.negated());
  }
}

/** `cost` is negative for a sale, and for the reversal of a purchase. */
function countGasTrade(state: State, memberId: string, countedOn: Day, cost: Money): void {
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
  return volume ?? { memberId, productId, tradingType, date: state.today, bought: 0, sold: 0, byTrader: [] };
}

/** The member's volume, or with a user that trader's part of it. */
export function volumeToday(state: State, tally: Tally): Volume {
  const volume = tradedToday(state, tally);
  if (tally.userId == null) return volume;
  return volume.byTrader.find(({ userId }) => userId === tally.userId) ?? { bought: 0, sold: 0 };
}

function countTraded(state: State, tally: Tally, side: Side, quantity: number): void {
  const volume = tradedToday(state, tally);
  const field = side === 'BUY' ? 'bought' : 'sold';
  const grown = <T extends Volume>(each: T): T => ({ ...each, [field]: each[field] + quantity });
  const { userId } = tally;
  const isNew = userId != null && !volume.byTrader.some((each) => each.userId === userId);
  const traders = isNew ? [...volume.byTrader, { userId, bought: 0, sold: 0 }] : volume.byTrader;
  const byTrader = traders.map((each) => (each.userId === userId ? grown(each) : each));
  state.tables.dailyVolumes.save({ ...grown(volume), byTrader });
}

/** § 39(2): a cancelled trade gives back the limit that it used. */
export function releaseAllocation(state: State, { id, buyerId, quantity }: Trade): void {
  const bid = state.tables.bids
    .group(buyerId)
    .find(({ date, tradeIds }) => date === state.today && tradeIds.includes(id));
  if (bid) state.tables.bids.save({ ...bid, releasedQuantity: bid.releasedQuantity + quantity });
}

/** § 31(3): a cancelled cross-border execution gives its capacity back, unless that has been set anew since. */
export function releaseCapacity(state: State, trades: readonly Trade[]): void {
  const sale = trades.find(({ buyerId }) => buyerId === null);
  const purchase = trades.find(({ sellerId }) => sellerId === null);
  if (!sale || !purchase) return;
  const link = state.tables.transportCapacities.get(keyOf(sale.instrumentId, purchase.instrumentId));
  if (link && link.expiresAt > state.now && sale.id > link.setAfterTradeId)
    state.tables.transportCapacities.save({ ...link, capacity: link.capacity + sale.quantity });
}
