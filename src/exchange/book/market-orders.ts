import type { Order } from '../records/order.ts';
import { roundDownToTick, type Price } from '../values/price.ts';
import { furthest, isWithinLimit, opposite, type Side } from '../values/side.ts';
import type { Market } from './market.ts';

type Taker = Pick<Order, 'side' | 'price'>;

/** What limit orders show of the market at this instant, beyond what the book does. */
export interface Evidence {
  /** The limit of an incoming order that may rest. */
  readonly incomingLimit?: Price | undefined;
  /** A price at which two limit orders could trade with each other. */
  readonly crossingAt?: Price | undefined;
}

/** How far market orders go, and at what price they trade. */
export interface MarketOrderRule {
  /** The worst price that market orders on `side` may take, or none while they must wait. */
  bound(market: Market, side: Side, evidence: Evidence): Price | undefined;
  /** Whether market orders trade at this price. Where they do at the best limit of their side, they are first in line. */
  tradesAt(market: Market, price: Price, crossingAt?: Price): boolean;
  /** The price at which waiting market orders meet a taker, given the best limit of their own side. */
  meetingPrice(market: Market, taker: Taker, bestLimit: Price | undefined, crossingAt?: Price): Price | undefined;
  /** Whether the market orders on `side` take part in an auction at this price. */
  joinsAuctionAt(market: Market, side: Side, price: Price): boolean;
  /** The contract price that an auction at this price determines, if any. */
  determinedByAuction(market: Market, price: Price): Price | undefined;
  /** The price of an auction in which only market orders meet, if there is a rule for that. */
  priceWithoutLimits(market: Market): Price | undefined;
}

const USUAL = {
  tradesAt: () => true,
  determinedByAuction: (_: Market, price: Price) => price,
  priceWithoutLimits: () => undefined,
};

function beyond({ product }: Market, side: Side, reference: Price): Price {
  const range = product.marketOrderRange ?? Infinity;
  return side === 'BUY' ? reference + range : reference - range;
}

function isWithin(side: Side, price: Price, bound: Price | undefined): boolean {
  return bound !== undefined && isWithinLimit(side, price, bound);
}

/** The taker's own limit, unless the best limit that faces it is better. */
function betterFor({ side }: Taker, limit: Price, bestLimit: Price | undefined): Price {
  return bestLimit !== undefined && isWithinLimit(side, bestLimit, limit) ? bestLimit : limit;
}

/** § 26(1): within a range of the best limit on the order's own side, and with limit orders alone. */
const NEAR_BEST_LIMIT: MarketOrderRule = {
  ...USUAL,
  bound(market, side, { incomingLimit }) {
    const reference = furthest(side, market.side(side).best?.price, incomingLimit);
    return reference === undefined || !market.instrument.isPriceDetermined
      ? undefined
      : beyond(market, side, reference);
  },
  tradesAt: (market) => market.instrument.isPriceDetermined,
  meetingPrice(market, taker, bestLimit) {
    if (taker.price === null) return undefined;
    const [side, price] = [opposite(taker.side), betterFor(taker, taker.price, bestLimit)];
    return isWithin(side, price, this.bound(market, side, {})) ? price : undefined;
  },
  /** § 26(3)-(4): with no limit on their side, the range lies around the contract's reference price. */
  joinsAuctionAt(market, side, price) {
    const reference = market.side(side).best?.price ?? market.referencePrice;
    if (reference === null) return market.product.marketOrderRange === null;
    return isWithinLimit(side, price, beyond(market, side, reference));
  },
};

/** § 26(2): up to the worst quote on the other side, and wherever two limit orders would trade. */
const UP_TO_WORST_QUOTE: MarketOrderRule = {
  ...USUAL,
  bound: (market, side, { crossingAt }) => furthest(side, market.side(opposite(side)).worstQuote, crossingAt),
  meetingPrice: (_, __, bestLimit) => bestLimit,
  joinsAuctionAt(market, side, price) {
    return isWithin(side, price, this.bound(market, side, { crossingAt: market.side(side).best?.price }));
  },
};

function isNear({ product }: Market, price: Price, contractPrice: Price | null | undefined): boolean {
  return contractPrice != null && Math.abs(price - contractPrice) <= (product.marketOrderRange ?? Infinity);
}

/**
 * 0028a § 40(1), (4): with limit orders alone, within a range above or below today's last contract price. A price at
 * which two limit orders could trade is the new one.
 */
const NEAR_LAST_PRICE: MarketOrderRule = {
  ...USUAL,
  bound(market, side, { crossingAt }) {
    const last = market.instrument.lastContractPrice;
    return furthest(side, last === null ? undefined : beyond(market, side, last), crossingAt);
  },
  tradesAt: (market, price, crossingAt) =>
    price === crossingAt || isNear(market, price, market.instrument.lastContractPrice),
  meetingPrice(market, taker, bestLimit, crossingAt) {
    const price = taker.price === null ? undefined : betterFor(taker, taker.price, bestLimit);
    return price !== undefined && this.tradesAt(market, price, crossingAt) ? price : undefined;
  },
  joinsAuctionAt(market, _, price) {
    return isNear(market, price, this.determinedByAuction(market, price) ?? market.instrument.lastContractPrice);
  },
  /** The nearest price at which two of its limit orders could trade. */
  determinedByAuction({ bids: { best: bid }, asks: { best: ask } }, price) {
    return bid && ask && bid.price >= ask.price ? Math.min(Math.max(price, ask.price), bid.price) : undefined;
  },
};

/** 0028a § 26(3)(b), § 27(2): at the reference price, unless a limit on either side gives the taker a better one. */
const AT_REFERENCE_PRICE: MarketOrderRule = {
  ...USUAL,
  bound: (_, side) => (side === 'BUY' ? Infinity : -Infinity),
  meetingPrice(market, taker, bestLimit) {
    const side = opposite(taker.side);
    return furthest(side, furthest(side, this.priceWithoutLimits(market), bestLimit), taker.price ?? undefined);
  },
  joinsAuctionAt: () => true,
  priceWithoutLimits: ({ referencePrice, tickSize, negativePrices }) =>
    referencePrice === null
      ? undefined
      : Math.max(roundDownToTick(referencePrice, tickSize), negativePrices ? -Infinity : 0),
};

const RULES = { NEAR_BEST_LIMIT, NEAR_LAST_PRICE, AT_REFERENCE_PRICE };

export function marketOrderRule({ product, rules }: Market): MarketOrderRule {
  return product.kind === 'OPTION' ? UP_TO_WORST_QUOTE : RULES[rules.marketOrders];
}
