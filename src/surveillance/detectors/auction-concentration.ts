import { total } from '../../exchange/values/integers.ts';
import { groupKeyOf } from '../market/relations.ts';
import { addToSample, newSample, type Sample } from '../market/sample.ts';
import { NOTHING, type Detector } from './detector.ts';
import { percent } from './wording.ts';

/** What one bidder, or one group of affiliates, has won. */
interface Winnings {
  readonly memberIds: string[];
  readonly tradeIds: number[];
  quantity: number;
}

interface Memory {
  /** In the auction that is clearing. */
  readonly winners: Map<string, Winnings>;
  /** The largest share in each earlier auction, in percent. A low quantile, so that cornering often does not make it usual. */
  readonly largestShares: Sample;
}

/**
 * Regulation (EU) 596/2014, Article 12(2)(a), a dominant position over supply: one bidder, with its affiliates, takes
 * most of a sealed auction, and more than the largest winner usually does. It sees allocations, and never a live bid.
 */
export const auctionConcentration: Detector<Memory> = {
  kind: 'AUCTION_CONCENTRATION',
  newMemory: () => ({ winners: new Map(), largestShares: newSample(200, 1 / 3) }),

  onTrade({ trade: { id, kind, buyerId, quantity } }, { relations }, { winners }) {
    if (kind !== 'SEALED_AUCTION' || buyerId === null) return NOTHING;
    const key = groupKeyOf(relations, buyerId);
    const won = winners.get(key) ?? { memberIds: [], tradeIds: [], quantity: 0 };
    winners.set(key, won);
    if (!won.memberIds.includes(buyerId)) won.memberIds.push(buyerId);
    won.tradeIds.push(id);
    won.quantity += quantity;
    return NOTHING;
  },

  onAuction({ auctionId }, { thresholds }, { winners, largestShares }) {
    const ranked = [...winners.values()].sort((a, b) => b.quantity - a.quantity);
    winners.clear();
    const [largest] = ranked;
    if (largest === undefined) return NOTHING;
    const { memberIds, tradeIds, quantity } = largest;
    const volume = total(ranked, (each) => each.quantity);
    const [share, usual] = [(100 * quantity) / volume, largestShares.usual];
    addToSample(largestShares, share);
    if (share <= thresholds.AUCTION_SHARE_PERCENT) return NOTHING;
    if (share < Math.min(thresholds.AUCTION_SHARE_MULTIPLE * usual, 100)) return NOTHING;

    const history =
      usual === 0 ? 'the first of this instrument' : `where the largest share is usually ${percent(usual, 100)}`;
    const explanation =
      `${memberIds.join(' and its affiliate ')} won ${quantity} of ${volume}, or ${percent(quantity, volume)}, ` +
      `in the auction ${auctionId}, ${history}.`;
    return [{ memberIds, explanation, orderIds: [], tradeIds }];
  },
};
