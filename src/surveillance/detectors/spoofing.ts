import { isInBook, shownQuantity, type Order } from '../../exchange/records/order.ts';
import { greatest, total } from '../../exchange/values/integers.ts';
import { opposite } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { groupKeyOf, ownerOn } from '../market/relations.ts';
import { isWithdrawn, NOTHING, type Detector, type Moment, type OrderChange } from './detector.ts';
import { ALL_MEMBERS, isWithin, note, recent, retract, type Windows } from './windows.ts';
import { seconds, times, traded } from './wording.ts';

interface Amount {
  readonly at: Instant;
  readonly quantity: number;
  readonly orderId: number;
}

interface Memory {
  /** What the large orders of all members have shown near the best price, and from when. */
  readonly large: Windows<Amount & { readonly memberId: string }>;
  /** Both by owner and side. */
  readonly fills: Windows<Amount & { readonly tradeId: number; readonly position: number }>;
  readonly withdrawals: Windows<Amount & { readonly rank: number; readonly lastTrade: number }>;
  /** Its position. Within one instant, only that tells what was withdrawn before a trade from what was after. */
  lastTrade: number;
}

/** A size is customary once so many unaffiliated members have shown about as much in that time, for more than a flash. */
const CUSTOM = { members: 2, seconds: 600, tolerance: 0.1, flashSeconds: 0.2 };

/**
 * Regulation (EU) 2016/522, Annex II, layering and spoofing: a member shows one large order, or many, on one side in
 * order to trade on the other, and removes them once it has. A market maker differs in showing as much on both sides,
 * and an honest large order in that its owner does not trade against it.
 */
export const spoofing: Detector<Memory> = {
  kind: 'SPOOFING',
  newMemory: () => ({ large: new Map(), fills: new Map(), withdrawals: new Map(), lastTrade: 0 }),

  onTrade({ trade: { id: tradeId, quantity, position, buyerId, sellerId }, parties }, { now, thresholds }, memory) {
    memory.lastTrade = position;
    // Whoever meets its own order has misled nobody.
    if (buyerId === sellerId) return NOTHING;
    for (const { side, order } of parties) {
      if (order === null) continue;
      const fill = { at: now, quantity, orderId: order.id, tradeId, position };
      note(memory.fills, ownerOn(side, order), fill, thresholds.SPOOFING_WITHDRAWAL_SECONDS);
    }
    return NOTHING;
  },

  onOrder(change, moment, memory) {
    noteIfLarge(change, moment, memory);
    const quantity = withdrawnBy(change, moment);
    if (quantity <= 0) return NOTHING;
    const { now, thresholds, usualSize, book } = moment;
    const { id: orderId, memberId, side } = change.order;
    const [baitSide, otherSide] = [ownerOn(side, change.order), ownerOn(opposite(side), change.order)];
    const span = thresholds.SPOOFING_WITHDRAWAL_SECONDS;
    const rank = change.before?.order.rank ?? 0;
    const withdrawals = note(
      memory.withdrawals,
      baitSide,
      { at: now, quantity, orderId, rank, lastTrade: memory.lastTrade },
      span,
    );

    // What counts stood in the book when the member traded, and has gone since.
    const fills = recent(memory.fills, otherSide, now, span).filter(({ position }) => position > rank);
    const [first, last] = [fills.at(0), fills.at(-1)];
    if (first === undefined || last === undefined) return NOTHING;
    const bait = withdrawals.filter((each) => each.rank < last.position && each.lastTrade >= first.position);
    const shown = sum(bait);
    const least = thresholds.SPOOFING_SIZE_MULTIPLE * usualSize;
    if (shown < least || shown - customaryIn(bait, memberId, moment, memory) < least / 2) return NOTHING;
    const withdrawnOpposite = recent(memory.withdrawals, otherSide, now, span).filter(({ at }) => at >= first.at);
    const meant = sum(fills) + sum(withdrawnOpposite) + book.shownBy(memberId, opposite(side), rangeOf(moment));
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
function withdrawnBy({ change, order, before }: OrderChange, moment: Moment): number {
  if (before === undefined || (change !== 'MODIFIED' && !isWithdrawn(order))) return 0;
  if (!isWithin(moment.thresholds.SPOOFING_LIFE_SECONDS, before.placedAt, moment.now)) return 0;
  return shownNear(before.order, moment) - shownNear(order, moment);
}

function shownNear(order: Order, moment: Moment): number {
  if (order.status !== 'OPEN' || order.price === null || !isInBook(order)) return 0;
  return moment.book.isNear(order.side, order.price, rangeOf(moment)) ? shownQuantity(order) : 0;
}

/** An order is seen before it trades or is set aside, so what it shows is noted first, and taken back if it does not last. */
function noteIfLarge({ order, before }: OrderChange, moment: Moment, { large }: Memory): void {
  const { now, thresholds, usualSize } = moment;
  const { id: orderId, memberId } = order;
  if (before) retract(large, ALL_MEMBERS, (each) => each.orderId === orderId && isFlash(each, now));
  const quantity = shownNear(order, moment);
  if (quantity > 0 && 2 * quantity >= thresholds.SPOOFING_SIZE_MULTIPLE * usualSize)
    note(large, ALL_MEMBERS, { at: now, quantity, orderId, memberId }, CUSTOM.seconds);
}

function isFlash({ at }: Amount, now: Instant): boolean {
  return isWithin(CUSTOM.flashSeconds, at, now);
}

/** Where many members show one large lot, one such order proves nothing: the largest, if it is of that kind. */
function customaryIn(bait: readonly Amount[], memberId: string, { now, relations }: Moment, { large }: Memory): number {
  const largest = greatest(bait.map(({ quantity }) => quantity));
  const alike = recent(large, ALL_MEMBERS, now, CUSTOM.seconds).filter(
    (each) => !isFlash(each, now) && Math.abs(each.quantity - largest) <= CUSTOM.tolerance * largest,
  );
  const others = new Set(alike.map((each) => groupKeyOf(relations, each.memberId)));
  others.delete(groupKeyOf(relations, memberId));
  return others.size >= CUSTOM.members ? largest : 0;
}

function rangeOf({ thresholds, usualSpread }: Moment): number {
  return thresholds.SPOOFING_SPREAD_MULTIPLE * usualSpread;
}

function sum(amounts: readonly Amount[]): number {
  return total(amounts, ({ quantity }) => quantity);
}
