import type { Market } from '../book/market.ts';
import { furthest, isWithinLimit, opposite, type Order, type Side } from '../book/order.ts';
import type { Price } from '../numbers/price.ts';

/** § 26: how far market orders go. */
export interface MarketOrderRule {
  /** The worst price that market orders on `side` may take, or none while they must wait. */
  bound(market: Market, side: Side, incomingLimit?: Price): Price | undefined;
  /** Whether waiting market orders trade, first in line, where the best limit of their side would. */
  standsAtBestLimit(market: Market): boolean;
  /** The price at which waiting market orders meet a taker, given the best limit of their own side. */
  meetingPrice(market: Market, taker: Order, bestLimit: Price): Price | undefined;
}

/** § 26(1): within a range of the best limit on the order's own side, and with limit orders alone. */
const WITHIN_RANGE: MarketOrderRule = {
  bound(market, side, incomingLimit) {
    const reference = furthest(side, market.side(side).best?.price, incomingLimit);
    if (reference === undefined || !market.instrument.isPriceDetermined) return undefined;
    const range = market.product.marketOrderRange ?? Infinity;
    return side === 'BUY' ? reference + range : reference - range;
  },

  standsAtBestLimit: (market) => market.instrument.isPriceDetermined,

  meetingPrice(market, taker, bestLimit) {
    const side = opposite(taker.side);
    const bound = this.bound(market, side);
    if (taker.price === null || bound === undefined || !isWithinLimit(side, taker.price, bound)) return undefined;
    return isWithinLimit(taker.side, bestLimit, taker.price) ? bestLimit : taker.price;
  },
};

/** § 26(2): up to the worst quote on the other side, and wherever two limit orders would trade. */
const UP_TO_WORST_QUOTE: MarketOrderRule = {
  bound: (market, side, incomingLimit) => furthest(side, market.side(opposite(side)).worstQuote, incomingLimit),
  standsAtBestLimit: () => true,
  meetingPrice: (_, __, bestLimit) => bestLimit,
};

export function marketOrderRule({ product }: Market): MarketOrderRule {
  return product.kind === 'OPTION' ? UP_TO_WORST_QUOTE : WITHIN_RANGE;
}
