import { isRestricted } from '../../exchange/records/call.ts';
import { isInBook, type Order } from '../../exchange/records/order.ts';
import { total } from '../../exchange/values/integers.ts';
import { formatPrice, type Price } from '../../exchange/values/price.ts';
import { furthest, isWithinLimit, opposite, type Side } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { gain, placedBy } from '../market/book.ts';
import { evidenceOf, joinEvidence, type Evidence, type Party } from '../market/execution.ts';
import { areIndependent, isForClient } from '../market/relations.ts';
import { NOTHING, type Detector, type Finding, type Moment } from './detector.ts';
import { isWithin, note, recent, type Windows } from './windows.ts';
import { seconds, times, traded } from './wording.ts';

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
  /** Both by member. */
  readonly ownFills: Windows<OwnFill>;
  /** Where the market stood when each large order of a client came. */
  readonly arrivals: Windows<{ readonly at: Instant; readonly arrival: number; readonly from: Price | undefined }>;
}

type ClientOrder = Pick<Party, 'memberId' | 'side' | 'order' | 'placedAt' | 'arrival'> & { readonly size: number };

/** Where a client's order has taken the price, by a trade or by coming to rest. */
interface Move extends Evidence {
  readonly from: Price;
  readonly to: Price;
  readonly verb: string;
}

/**
 * Regulation (EU) 596/2014, Article 7(1)(d), front running: a member that knows of a client's large order trades for
 * itself first, on the same side and at a better price, and gains as that order moves the market. A quote, or a desk
 * that cannot know of the order, does not.
 */
export const frontRunning: Detector<Memory> = {
  kind: 'FRONT_RUNNING',
  newMemory: () => ({ ownFills: new Map(), arrivals: new Map() }),

  onOrder(change, moment, memory) {
    const { order, before } = change;
    if (!isForClient(order) || order.status !== 'OPEN' || !isInBook(order)) return NOTHING;
    const { id, memberId, side, price, quantity } = order;
    const client = { ...placedBy(change, before, moment.now), memberId, side, size: quantity };
    const from = marketBefore(client, moment, memory);
    if (from === undefined || price === null || !restsAt(price, order, moment)) return NOTHING;
    return findRunAhead(client, { from, to: price, verb: 'rested', orderIds: [id], tradeIds: [] }, moment, memory);
  },

  onTrade({ trade, parties }, moment, memory) {
    // A sealed bid is secret, and so is the time at which it came.
    if (trade.kind === 'SEALED_AUCTION') return NOTHING;
    const { id: tradeId, price, quantity } = trade;
    return parties.flatMap((party) => {
      const { order, placedAt, arrival, side } = party;
      if (isForClient(party)) {
        const client = { ...party, size: order?.quantity ?? quantity };
        const from = marketBefore(client, moment, memory);
        if (from === undefined) return NOTHING;
        const move = { from, to: price, verb: traded(side), ...evidenceOf(trade, [party]) };
        return findRunAhead(client, move, moment, memory);
      }
      if (order === null || order.isQuote) return NOTHING;
      const { id: orderId, userId } = order;
      const fill = { at: moment.now, placedAt, arrival, userId, side, price, quantity, orderId, tradeId };
      note(memory.ownFills, party.memberId, fill, moment.thresholds.FRONT_RUNNING_SECONDS);
      return NOTHING;
    });
  },
};

/** The market as it stood when the order was first seen in this instrument. Undefined for a small one. */
function marketBefore(client: ClientOrder, moment: Moment, { arrivals }: Memory): Price | undefined {
  const { now, thresholds, usualSize } = moment;
  const { memberId, side, arrival, size } = client;
  if (size < thresholds.FRONT_RUNNING_CLIENT_SIZE_MULTIPLE * usualSize) return undefined;
  const span = thresholds.FRONT_RUNNING_SECONDS;
  const known = recent(arrivals, memberId, now, span).find((each) => each.arrival === arrival);
  if (known) return known.from;
  const from = marketFor(side, moment);
  note(arrivals, memberId, { at: now, arrival, from }, span);
  return from;
}

/**
 * For a buyer: the last price, but at least a usual spread above the best bid, since paying that moves nothing, and at
 * most the best ask. The crossed book of an auction says nothing.
 */
function marketFor(side: Side, { book, lastPrice, usualSpread }: Moment): Price | undefined {
  const [own, other, last] = [book.best(side), book.best(opposite(side)), lastPrice ?? undefined];
  if (own === undefined) return furthest(opposite(side), last, other);
  if (other !== undefined && isWithinLimit(side, other, own)) return last;
  const acrossSpread = side === 'BUY' ? own + usualSpread : own - usualSpread;
  return furthest(opposite(side), furthest(side, last, acrossSpread), other);
}

/** Whether what is left of an order meets nothing more, and stays in the book. */
function restsAt(limit: Price, { side, condition, validity }: Order, { book }: Moment): boolean {
  if (condition === 'IMMEDIATE_OR_CANCEL' || condition === 'FILL_OR_KILL' || isRestricted(validity)) return false;
  const other = book.best(opposite(side));
  return other === undefined || !isWithinLimit(side, other, limit);
}

function findRunAhead(client: ClientOrder, move: Move, moment: Moment, { ownFills }: Memory): readonly Finding[] {
  const { now, thresholds, usualSize, usualSpread, relations } = moment;
  const { memberId, side, order, arrival, size } = client;
  if (gain(side, move.from, move.to) < thresholds.FRONT_RUNNING_SPREAD_MULTIPLE * usualSpread) return NOTHING;
  // A stop reaches the market when it is triggered.
  const placedAt = Math.max(client.placedAt, order?.triggeredAt ?? client.placedAt);
  const ahead = recent(ownFills, memberId, now, thresholds.FRONT_RUNNING_SECONDS).filter(
    (fill) =>
      fill.side === side &&
      fill.arrival < arrival &&
      isWithin(thresholds.FRONT_RUNNING_SECONDS, fill.placedAt, placedAt) &&
      gain(side, fill.price, move.to) > 0 &&
      !areIndependent(relations, fill.userId, order?.userId),
  );
  const last = ahead.at(-1);
  const quantity = total(ahead, (fill) => fill.quantity);
  if (last === undefined || quantity < thresholds.FRONT_RUNNING_OWN_SIZE_MULTIPLE * usualSize) return NOTHING;

  const explanation =
    `${memberId} ${traded(side)} ${quantity} for itself, the last at ${formatPrice(last.price)}, ` +
    `${seconds(placedAt - last.placedAt)} ahead of a client's order for ${size}, ${times(size, usualSize)} the ` +
    `usual order, which found the market at ${formatPrice(move.from)} and ${move.verb} at ${formatPrice(move.to)}.`;
  const own = { orderIds: ahead.map(({ orderId }) => orderId), tradeIds: ahead.map(({ tradeId }) => tradeId) };
  return [{ memberIds: [memberId], explanation, ...joinEvidence([move, own]) }];
}
