import { formatPrice } from '../../exchange/values/price.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { evidenceOf, hasQuote, joinEvidence, type Evidence } from '../market/execution.ts';
import { NOTHING, type Detector } from './detector.ts';
import { ALL_MEMBERS, isWithin, note, type Windows } from './windows.ts';
import { seconds, times } from './wording.ts';

interface Match extends Evidence {
  readonly at: Instant;
  readonly buyerId: string;
  readonly sellerId: string;
  readonly quantity: number;
}

/** A quantity is common once other members have matched in it so often. */
const COMMON_MATCHES = 10;

/**
 * 0028a § 16(1), § 39(1); 2013 § 8(1): two members enter opposite orders one after the other, as they have agreed,
 * without a cross request. No journal shows an agreement. Its mark is a pair of orders of one price and one quantity
 * within seconds, where that quantity is unusual or the two do it again and again.
 */
export const preArrangedTrade: Detector<Windows<Match>> = {
  kind: 'PRE_ARRANGED_TRADE',
  newMemory: () => new Map(),

  onTrade(execution, { now, thresholds, usualSize }, memory) {
    const { trade, parties, isAnnounced } = execution;
    const [buyer, seller] = parties;
    if (trade.kind !== 'ORDER_BOOK' || !buyer?.order || !seller?.order) return NOTHING;
    if (buyer.memberId === seller.memberId || isAnnounced || hasQuote(execution)) return NOTHING;
    const { quantity, price } = buyer.order;
    // Whoever else stood in the way may have taken a little of either order.
    const isMirrored =
      quantity === seller.order.quantity && price === seller.order.price && 2 * trade.quantity > quantity;
    const first = Math.min(buyer.placedAt, seller.placedAt);
    if (!isMirrored || !isWithin(thresholds.PRE_ARRANGED_SECONDS, first, now)) return NOTHING;

    const match = {
      at: now,
      buyerId: buyer.memberId,
      sellerId: seller.memberId,
      quantity,
      ...evidenceOf(trade, parties),
    };
    const matches = repeatsOf(match, note(memory, ALL_MEMBERS, match, thresholds.PRE_ARRANGED_REPEAT_SECONDS));
    const isLarge = quantity >= thresholds.PRE_ARRANGED_SIZE_MULTIPLE * usualSize;
    if (!isLarge && matches.length < thresholds.PRE_ARRANGED_REPEAT_COUNT) return NOTHING;

    const mark = isLarge
      ? `that is ${times(quantity, usualSize)} the usual order of ${usualSize}`
      : `they did so ${matches.length} times in ${seconds(now - (matches[0]?.at ?? now))}`;
    const explanation =
      `${buyer.memberId} and ${seller.memberId} entered opposite orders for ${quantity} at ` +
      `${formatPrice(trade.price)} within ${seconds(now - first)} and without a cross request; ${mark}.`;
    return [{ memberIds: [buyer.memberId, seller.memberId], explanation, ...joinEvidence([...matches, match]) }];
  },
};

/** The matches of these two. In a busy book any two meet again by chance, in the quantities that everybody trades. */
function repeatsOf({ buyerId, sellerId }: Match, matches: readonly Match[]): Match[] {
  const isTheirs = (match: Match): boolean => match.buyerId === buyerId && match.sellerId === sellerId;
  const others = matches.filter((match) => !isTheirs(match));
  const isCommon = ({ quantity }: Match): boolean =>
    others.filter((other) => other.quantity === quantity).length >= COMMON_MATCHES;
  return matches.filter((match) => isTheirs(match) && !isCommon(match));
}
