import { greatest, least, total } from '../../exchange/values/integers.ts';
import { formatPrice, type Price } from '../../exchange/values/price.ts';
import type { Side } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { evidenceOf, hasQuote, joinEvidence, type Evidence, type Execution, type Party } from '../market/execution.ts';
import { areAffiliated, areIndependent, isSameOwner } from '../market/relations.ts';
import { NOTHING, type Detector, type Finding, type Moment } from './detector.ts';
import { note, type Windows } from './windows.ts';
import { percent, seconds } from './wording.ts';

interface Deal extends Evidence {
  readonly at: Instant;
  readonly side: Side;
  readonly quantity: number;
  readonly price: Price;
  /** Null where nobody was the aggressor. */
  readonly isAggressive: boolean | null;
  /** Null where the trade can be no part of a round trip. */
  readonly partnerId: string | null;
}

/**
 * Regulation (EU) 2016/522, Annex II, wash trades: trades that change no beneficial interest and no market risk.
 * Either one owner is on both sides, or two members pass the same quantity to and fro.
 */
export const washTrade: Detector<Windows<Deal>> = {
  kind: 'WASH_TRADE',
  newMemory: () => new Map(),

  onTrade(execution, moment, dealsByMember) {
    const { trade, parties, aggressor, isAnnounced } = execution;
    const [buyer, seller] = parties;
    if (!buyer || !seller || trade.kind === 'SEALED_AUCTION') return NOTHING;
    const owner = isAnnounced ? undefined : commonOwner(execution, buyer, seller, moment);
    if (owner !== undefined) {
      const explanation =
        `${buyer.memberId} bought ${trade.quantity} at ${formatPrice(trade.price)} from ${owner}, ` +
        'so the beneficial owner did not change.';
      return [{ memberIds: [buyer.memberId, seller.memberId], explanation, ...evidenceOf(trade, parties) }];
    }

    const counts = !isAnnounced && mayBeRoundTrip(execution, buyer, seller, moment);
    const { orderIds, tradeIds } = evidenceOf(trade, parties);
    const { quantity, price } = trade;
    const noteDeal = (party: Party, partner: Party): readonly Deal[] => {
      const { memberId, side } = party;
      const partnerId = counts ? partner.memberId : null;
      const deal = {
        at: moment.now,
        side,
        quantity,
        price,
        isAggressive: aggressor ? party === aggressor : null,
        partnerId,
        orderIds,
        tradeIds,
      };
      return note(dealsByMember, memberId, deal, moment.thresholds.WASH_SECONDS);
    };
    const deals = [noteDeal(buyer, seller), noteDeal(seller, buyer)] as const;
    return counts ? findRoundTrip(buyer.memberId, seller.memberId, deals, moment) : NOTHING;
  },
};

/** In continuous trading a member's trade with itself is a cross trade; in a registration it is a broker's. */
function commonOwner({ trade }: Execution, buyer: Party, seller: Party, moment: Moment): string | undefined {
  if (areAffiliated(moment.relations, buyer, seller)) return `its affiliate ${seller.memberId}`;
  return trade.kind === 'CALL_AUCTION' && isKnowingly(buyer, seller, moment) ? 'itself in an auction' : undefined;
}

/** Anybody may buy from a market maker and sell back to it. 0028a § 16(5): trading with one's own quotes is misuse. */
function mayBeRoundTrip(execution: Execution, buyer: Party, seller: Party, moment: Moment): boolean {
  if (buyer.memberId !== seller.memberId) return !hasQuote(execution);
  return hasQuote(execution) && isKnowingly(buyer, seller, moment);
}

function isKnowingly(buyer: Party, seller: Party, { relations }: Moment): boolean {
  return isSameOwner(buyer, seller) && !areIndependent(relations, buyer.order?.userId, seller.order?.userId);
}

function findRoundTrip(
  buyerId: string,
  sellerId: string,
  [ofBuyer, ofSeller]: readonly [readonly Deal[], readonly Deal[]],
  { now, thresholds, usualSize }: Moment,
): readonly Finding[] {
  const between = ofBuyer.filter(({ partnerId }) => partnerId === sellerId);
  const bought = total(between, ({ side, quantity }) => (side === 'BUY' ? quantity : 0));
  const sold = volumeOf(between) - bought;
  const [less, more] = [Math.min(bought, sold), Math.max(bought, sold)];
  if (less === 0 || less < thresholds.WASH_SIZE_MULTIPLE * usualSize) return NOTHING;
  if (100 * less < thresholds.WASH_BALANCE_PERCENT * more || paysSpread(between)) return NOTHING;
  const volume = Math.max(volumeOf(ofBuyer), volumeOf(ofSeller));
  if (100 * (bought + sold) < thresholds.WASH_SHARE_PERCENT * volume) return NOTHING;

  const explanation =
    `${buyerId} bought ${bought} from ${buyerId === sellerId ? 'itself' : sellerId} and sold ${sold} back within ` +
    `${seconds(now - (between[0]?.at ?? now))}, which is ${percent(bought + sold, volume)} or more of what each ` +
    `traded; the usual order is ${usualSize}.`;
  return [{ memberIds: [buyerId, sellerId], explanation, ...joinEvidence(between) }];
}

/** One of the two took the other's offers and then its lower bids, as anybody does who changes their mind. */
function paysSpread(deals: readonly Deal[]): boolean {
  const isTaker = deals[0]?.isAggressive;
  if (isTaker === null || deals.some(({ isAggressive }) => isAggressive !== isTaker)) return false;
  const pricesOf = (wanted: Side): Price[] => deals.filter(({ side }) => side === wanted).map(({ price }) => price);
  const [paid, received] = isTaker ? [pricesOf('BUY'), pricesOf('SELL')] : [pricesOf('SELL'), pricesOf('BUY')];
  return least(paid) > greatest(received);
}

function volumeOf(deals: readonly Deal[]): number {
  return total(deals, ({ quantity }) => quantity);
}
