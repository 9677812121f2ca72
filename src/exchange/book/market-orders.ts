import type { Order } from '../records/order.ts';
import { roundDownToTick, type Price } from '../values/price.ts';
import { furthest, isWithinLimit, opposite, type Side } from '../values/side.ts';
import type { Market } from './market.ts';

type Taker = Pick<Order, 'side' | 'price'>;

/** How far market orders go, and at what price they trade. */
export interface MarketOrderRule {
  /** The worst price that market orders on `side` may take, or none while they must wait. */
  bound(market: Market, side: Side, incomingLimit?: Price): Price | undefined;
  /** Whether market orders trade at this price. Where they do at the best limit of their side, they are first in line. */
  tradesAt(market: Market, price: Price): boolean;
  /** The price at which waiting market orders meet a taker, given the best limit of their own side. */
  meetingPrice(market: Market, taker: Taker, bestLimit: Price | undefined): Price | undefined;
  allowsAuctionAt(market: Market, price: Price): boolean;
  /** The price of an auction in which only market orders meet, if there is a rule for that. */
  priceWithoutLimits(market: Market): Price | undefined;
}

const IN_ANY_AUCTION = { allowsAuctionAt: () => true, priceWithoutLimits: () => undefined };

function beyond({ product }: Market, side: Side, reference: Price): Price {
  const range = product.marketOrderRange ?? Infinity;
  return side === 'BUY' ? reference + range : reference - range;
}

/** The taker's own limit, unless the best limit that faces it is better. */
function betterFor({ side }: Taker, limit: Price, bestLimit: Price | undefined): Price {
  return bestLimit !== undefined && isWithinLimit(side, bestLimit, limit) ? bestLimit : limit;
}

/** § 26(1): within a range of the best limit on the order's own side, and with limit orders alone. */
const NEAR_BEST_LIMIT: MarketOrderRule = {
  ...IN_ANY_AUCTION,
  bound(market, side, incomingLimit) {
    const reference = furthest(side, market.side(side).best?.price, incomingLimit);
    return reference === undefined || !market.instrument.isPriceDetermined
      ? undefined
      : beyond(market, side, reference);
  },
  tradesAt: (market) => market.instrument.isPriceDetermined,
  meetingPrice(market, taker, bestLimit) {
    const side = opposite(taker.side);
    const bound = this.bound(market, side);
    if (taker.price === null || bound === undefined || !isWithinLimit(side, taker.price, bound)) return undefined;
    return betterFor(taker, taker.price, bestLimit);
  },
};

/** § 26(2): up to the worst quote on the other side, and wherever two limit orders would trade. */
const UP_TO_WORST_QUOTE: MarketOrderRule = {
  ...IN_ANY_AUCTION,
  bound: (market, side, incomingLimit) => furthest(side, market.side(opposite(side)).worstQuote, incomingLimit),
  tradesAt: () => true,
  meetingPrice: (_, __, bestLimit) => bestLimit,
};

/** 0028a § 40(1), (4): with limit orders alone, within a range above or below today's last contract price. */
const NEAR_LAST_PRICE: MarketOrderRule = {
  ...IN_ANY_AUCTION,
  bound(market, side) {
    const last = market.instrument.lastContractPrice;
    return last === null ? undefined : beyond(market, side, last);
  },
  tradesAt: ({ instrument: { lastContractPrice: last }, product }, price) =>
    last !== null && Math.abs(price - last) <= (product.marketOrderRange ?? Infinity),
  meetingPrice(market, taker, bestLimit) {
    const price = taker.price === null ? undefined : betterFor(taker, taker.price, bestLimit);
    return price !== undefined && this.tradesAt(market, price) ? price : undefined;
  },
  allowsAuctionAt(market, price) {
    return market.limitsCross || this.tradesAt(market, price);
  },
};

/** 0028a § 26(3)(b), § 27(2): at the reference price, unless a limit on either side gives the taker a better one. */
const AT_REFERENCE_PRICE: MarketOrderRule = {
  bound: (_, side) => (side === 'BUY' ? Infinity : -Infinity),
  tradesAt: () => true,
  meetingPrice(market, taker, bestLimit) {
    const side = opposite(taker.side);
    return furthest(side, furthest(side, this.priceWithoutLimits(market), bestLimit), taker.price ?? undefined);
  },
  allowsAuctionAt: () => true,
  priceWithoutLimits: ({ referencePrice, tickSize, negativePrices }) =>
    referencePrice === null
      ? undefined
      : Math.max(roundDownToTick(referencePrice, tickSize), negativePrices ? -Infinity : 0),
};

const RULES = { NEAR_BEST_LIMIT, NEAR_LAST_PRICE, AT_REFERENCE_PRICE };

export function marketOrderRule({ product, rules }: Market): MarketOrderRule {
  return product.kind === 'OPTION' ? UP_TO_WORST_QUOTE : RULES[rules.marketOrders];
}
