import type { Side } from '../../exchange/book/order.ts';
import type { Instant } from '../../exchange/calendar/time.ts';
import { total } from '../../exchange/numbers/integers.ts';
import { formatPrice, type Price } from '../../exchange/numbers/price.ts';
import type { Trade } from '../../exchange/positions/trade.ts';
import { gain } from '../book.ts';
import { NOTHING, type Detector, type Finding, type Scene } from '../detector.ts';
import { evidenceOf, joinEvidence, type Party } from '../execution.ts';
import { areIndependent, isForClient } from '../relations.ts';
import { isWithin, note, recent, type Windows } from '../windows.ts';
import { seconds, times, traded } from '../wording.ts';

interface OwnFill {
  readonly at: Instant;
  readonly placedAt: Instant;
  readonly arrival: number;
  readonly userId: string;
  readonly side: Side;
  readonly price: Price;
  readonly quantity: number;
  readonly orderId: number;
  readonly tradeId: number;
}

interface Memory {
  readonly ownFills: Windows<OwnFill>;
  /** The order that last took from the book, and the price of its first trade. */
  sweep: { readonly arrival: number; readonly from: Price } | null;
}

/**
 * Regulation (EU) 596/2014, Article 7(1)(d), front running: a member that knows of a client's large order trades for
 * itself first, on the same side and at a better price, and gains as that order moves the market. A quote, or a desk
 * that cannot know of the order, does not.
 */
export const frontRunning: Detector<Memory> = {
  kind: 'FRONT_RUNNING',
  newMemory: () => ({ ownFills: new Map(), sweep: null }),

  onTrade({ trade, parties, aggressor }, scene, memory) {
    const { ownFills } = memory;
    if (aggressor && aggressor.arrival !== memory.sweep?.arrival)
      memory.sweep = { arrival: aggressor.arrival, from: trade.price };
    return parties.flatMap((party) => {
      if (isForClient(party)) return findRunAhead(party, trade, scene, memory);
      const { order, placedAt, arrival, side } = party;
      if (order === null || order.isQuote) return NOTHING;
      const { id: tradeId, price, quantity } = trade;
      const { id: orderId, userId } = order;
      const fill = { at: scene.now, placedAt, arrival, userId, side, price, quantity, orderId, tradeId };
      note(ownFills, party.memberId, fill, scene.thresholds.FRONT_RUNNING_SECONDS);
      return NOTHING;
    });
  },
};

function findRunAhead(client: Party, trade: Trade, scene: Scene, { ownFills, sweep }: Memory): readonly Finding[] {
  const { now, thresholds, usualSize, usualSpread, relations } = scene;
  const { memberId, side, order, arrival } = client;
  // A stop reaches the market when it is triggered.
  const placedAt = Math.max(client.placedAt, order?.triggeredAt ?? client.placedAt);
  const size = order?.quantity ?? trade.quantity;
  if (size < thresholds.FRONT_RUNNING_CLIENT_SIZE_MULTIPLE * usualSize) return NOTHING;
  const move = sweep?.arrival === arrival ? gain(side, sweep.from, trade.price) : 0;
  if (move < thresholds.FRONT_RUNNING_SPREAD_MULTIPLE * usualSpread) return NOTHING;
  const ahead = recent(ownFills, memberId, now, thresholds.FRONT_RUNNING_SECONDS).filter(
    (fill) =>
      fill.side === side &&
      fill.arrival < arrival &&
      isWithin(thresholds.FRONT_RUNNING_SECONDS, fill.placedAt, placedAt) &&
      gain(side, fill.price, trade.price) > 0 &&
      !areIndependent(relations, fill.userId, order?.userId),
  );
  const last = ahead.at(-1);
  const quantity = total(ahead, (fill) => fill.quantity);
  if (last === undefined || quantity < thresholds.FRONT_RUNNING_OWN_SIZE_MULTIPLE * usualSize) return NOTHING;

  const explanation =
    `${memberId} ${traded(side)} ${quantity} for itself, the last at ${formatPrice(last.price)}, ` +
    `${seconds(placedAt - last.placedAt)} ahead of a client's order for ${size}, ${times(size, usualSize)} the ` +
    `usual order, which ${traded(side)} at ${formatPrice(trade.price)}.`;
  const own = { orderIds: ahead.map(({ orderId }) => orderId), tradeIds: ahead.map(({ tradeId }) => tradeId) };
  return [{ memberIds: [memberId], explanation, ...joinEvidence([evidenceOf(trade, [client]), own]) }];
}
