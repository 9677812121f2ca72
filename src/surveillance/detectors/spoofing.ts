import { isInBook, opposite, shownQuantity, type Order } from '../../exchange/book/order.ts';
import type { Instant } from '../../exchange/calendar/time.ts';
import { total } from '../../exchange/numbers/integers.ts';
import { isWithdrawn, NOTHING, type Detector, type OrderChange, type Scene } from '../detector.ts';
import { ownerOn } from '../relations.ts';
import { ALL_MEMBERS, isWithin, note, recent, type Windows } from '../windows.ts';
import { seconds, times, traded } from '../wording.ts';

interface Amount {
  readonly at: Instant;
  readonly quantity: number;
  readonly orderId: number;
}

interface Memory {
  /** The large orders of all members. */
  readonly large: Windows<Amount & { readonly memberId: string }>;
  /** Both by owner and side. */
  readonly fills: Windows<Amount & { readonly tradeId: number; readonly position: number }>;
  readonly withdrawals: Windows<Amount & { readonly rank: number }>;
}

/** A size is customary once so many other members have shown about as much in that time. */
const CUSTOM = { members: 2, seconds: 600, tolerance: 0.1 };

/**
 * Regulation (EU) 2016/522, Annex II, layering and spoofing: a member shows one large order, or many, on one side in
 * order to trade on the other, and removes them once it has. A market maker differs in showing as much on both sides,
 * and an honest large order in that its owner does not trade against it.
 */
export const spoofing: Detector<Memory> = {
  kind: 'SPOOFING',
  newMemory: () => ({ large: new Map(), fills: new Map(), withdrawals: new Map() }),

  onTrade({ trade: { id: tradeId, quantity, position, buyerId, sellerId }, parties }, { now, thresholds }, { fills }) {
    // Whoever meets its own order has misled nobody.
    if (buyerId === sellerId) return NOTHING;
    for (const { side, order } of parties) {
      if (order === null) continue;
      const fill = { at: now, quantity, orderId: order.id, tradeId, position };
      note(fills, ownerOn(side, order), fill, thresholds.SPOOFING_WITHDRAWAL_SECONDS);
    }
    return NOTHING;
  },

  onOrder(change, scene, memory) {
    if (change.change === 'ENTERED') noteIfLarge(change.order, scene, memory);
    const quantity = withdrawnBy(change, scene);
    if (quantity <= 0) return NOTHING;
    const { now, thresholds, usualSize, book } = scene;
    const { id: orderId, memberId, side } = change.order;
    const [baitSide, otherSide] = [ownerOn(side, change.order), ownerOn(opposite(side), change.order)];
    const span = thresholds.SPOOFING_WITHDRAWAL_SECONDS;
    const rank = change.before?.order.rank ?? 0;
    const withdrawals = note(memory.withdrawals, baitSide, { at: now, quantity, orderId, rank }, span);

    // What counts stood in the book when the member traded, and has gone since.
    const fills = recent(memory.fills, otherSide, now, span).filter(({ position }) => position > rank);
    const [first, last] = [fills.at(0), fills.at(-1)];
    if (first === undefined || last === undefined) return NOTHING;
    const bait = withdrawals.filter((each) => each.rank < last.position && each.at >= first.at);
    const shown = sum(bait);
    const least = thresholds.SPOOFING_SIZE_MULTIPLE * usualSize;
    if (shown < least || shown - customaryIn(bait, memberId, now, memory) < least / 2) return NOTHING;
    const withdrawnOpposite = recent(memory.withdrawals, otherSide, now, span).filter(({ at }) => at >= first.at);
    const meant = sum(fills) + sum(withdrawnOpposite) + book.shownBy(memberId, opposite(side), rangeOf(scene));
    if (shown < thresholds.SPOOFING_IMBALANCE_MULTIPLE * meant) return NOTHING;

    const explanation =
      `${memberId} showed ${shown} to ${side.toLowerCase()}, ${times(shown, usualSize)} the usual order of ` +
      `${usualSize}, ${traded(opposite(side))} ${sum(fills)} meanwhile, and withdrew what it had shown ` +
      `${seconds(now - last.at)} later.`;
    const orderIds = [...bait, ...fills].map((each) => each.orderId);
    return [{ memberIds: [memberId], explanation, orderIds, tradeIds: fills.map(({ tradeId }) => tradeId) }];
  },
};

/** How much a young order no longer shows near the best price, be it cancelled, reduced or moved away. */
function withdrawnBy({ change, order, before }: OrderChange, scene: Scene): number {
  if (before === undefined || (change !== 'MODIFIED' && !isWithdrawn(order))) return 0;
  if (!isWithin(scene.thresholds.SPOOFING_LIFE_SECONDS, before.placedAt, scene.now)) return 0;
  const shownNear = (each: Order): number => {
    if (each.status !== 'OPEN' || each.price === null || !isInBook(each)) return 0;
    return scene.book.isNear(each.side, each.price, rangeOf(scene)) ? shownQuantity(each) : 0;
  };
  return shownNear(before.order) - shownNear(order);
}

function noteIfLarge(
  { id, memberId, quantity }: Order,
  { now, thresholds, usualSize }: Scene,
  { large }: Memory,
): void {
  if (2 * quantity < thresholds.SPOOFING_SIZE_MULTIPLE * usualSize) return;
  note(large, ALL_MEMBERS, { at: now, quantity, orderId: id, memberId }, CUSTOM.seconds);
}

/** Where many members trade in one large lot, one such order proves nothing: the largest, if it is of that kind. */
function customaryIn(bait: readonly Amount[], memberId: string, now: Instant, { large }: Memory): number {
  const largest = Math.max(...bait.map(({ quantity }) => quantity));
  const alike = recent(large, ALL_MEMBERS, now, CUSTOM.seconds).filter(
    (each) => each.memberId !== memberId && Math.abs(each.quantity - largest) <= CUSTOM.tolerance * largest,
  );
  return new Set(alike.map((each) => each.memberId)).size >= CUSTOM.members ? largest : 0;
}

function rangeOf({ thresholds, usualSpread }: Scene): number {
  return thresholds.SPOOFING_SPREAD_MULTIPLE * usualSpread;
}

function sum(amounts: readonly Amount[]): number {
  return total(amounts, ({ quantity }) => quantity);
}
