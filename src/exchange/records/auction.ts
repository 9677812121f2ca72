import { total } from '../values/integers.ts';
import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import { dayOf, MINUTE, type Day, type Instant } from '../values/time.ts';
import type { AuctionCancellation, AuctionResult } from './auction-result.ts';
import type { Trade } from './trade.ts';

export type AuctionProcedure = 'SPOT_0072A' | 'SPOT_2013' | 'FUTURES_2013' | 'SPOT_0028A' | 'FUTURES_0028A';

export type AuctionMarket = 'PRIMARY' | 'SECONDARY';
export type TieBreak = 'RANDOM' | 'TIME';
export type AuctionStatus = 'SCHEDULED' | 'CALL' | 'PRICING' | 'CLEARED' | 'CANCELLED';
/** What becomes of the volume of a cancelled primary auction. */
export type AuctionFallback = 'CARRY_OVER' | 'REPLACEMENT';

/** 0028a § 31(2), 2013 § 46(2): where the auction price can be established, both ends included. */
export interface PriceRange {
  readonly lowest: Price;
  readonly highest: Price;
}

/** § 37(5): what one auctioneer has in an auction. */
export interface AuctionOffer {
  readonly auctioneerId: string;
  readonly volume: number;
  /** The part of `volume` that comes from cancelled auctions. */
  readonly carriedOver: number;
  /** The part of `volume` whose delivery has not been confirmed. */
  readonly undelivered: number;
  /** What `carriedOver` and `undelivered` have in common. */
  readonly carriedUndelivered: number;
  /** What was taken out of `volume` because it was not delivered in time. */
  readonly leftOut: number;
}

/** § 36(2): an auction at a uniform price. It holds nothing that is secret. */
export interface Auction {
  readonly id: number;
  readonly instrumentId: string;
  readonly procedure: AuctionProcedure;
  readonly market: AuctionMarket;
  readonly status: AuctionStatus;
  readonly opensAt: Instant;
  readonly closesAt: Instant;
  readonly offers: readonly AuctionOffer[];
  readonly tieBreak: TieBreak;
  /** 0028a § 31(2): whether the call phase shows what pricing would come to. */
  readonly showsIndication: boolean;
  readonly priceRange: PriceRange | null;
  /** 0028a § 30(4): the most contracts that one member may bid for. */
  readonly orderLimit: number | null;
  readonly fallback: AuctionFallback;
  /** 0028a § 29(4): the cancelled auction whose place it takes, and the last day on which it may do so. */
  readonly replacesId: number | null;
  readonly latestDay: Day | null;
  /** The least that it must offer for that auction's sake. */
  readonly replacedVolume: number;
  /** Once it is cancelled: the last day for its own replacement, and that auction. */
  readonly replaceBy: Day | null;
  readonly replacedById: number | null;
  readonly seedCommitment: string;
  /** Null until it is priced. */
  readonly seed: string | null;
  readonly result: AuctionResult | null;
  readonly cancellation: AuctionCancellation | null;
  readonly endedAt: Instant | null;
}

/** Kept apart from the auction, so that no event and no reply carries it. */
export interface AuctionSecret {
  /** The auction's. */
  readonly id: number;
  readonly seed: string;
  readonly reservePrice: Price | null;
  /** 0028a § 30(1). */
  readonly sellLimit: Price | null;
  /** § 41(2). */
  readonly excludedIds: readonly string[];
  readonly bidderLimits: readonly BidderLimit[] | null;
}

/** 0028a § 30(4), 2013 § 45(4): for one member, it takes the place of the auction's order limit. */
export interface BidderLimit {
  readonly memberId: string;
  readonly orderLimit: number;
}

/** § 38(5): the time in which a mistaken bid can still be withdrawn. */
const PRICING_DELAY = 2 * MINUTE;

export function pricesAt({ closesAt }: Pick<Auction, 'closesAt'>): Instant {
  return closesAt + PRICING_DELAY;
}

export function volumeOf({ offers }: Auction): number {
  return total(offers, ({ volume }) => volume);
}

export function isRunning({ endedAt }: Auction): boolean {
  return endedAt === null;
}

/** Whether it ran until its time of pricing, whatever came of that. */
export function cameToPricing(auction: Auction): boolean {
  return auction.endedAt !== null && auction.endedAt >= pricesAt(auction);
}

/** 0028a § 32a(2): an auction that was carried out keeps its date from other auctioneers, even if it is annulled. */
export function holdsItsDate(auction: Auction, today: Day): boolean {
  const wasCarriedOut = auction.status === 'CLEARED' || auction.cancellation === 'ANNULLED';
  return isRunning(auction) || (wasCarriedOut && dayOf(auction.closesAt) === today);
}

export type Parcel = Pick<AuctionOffer, 'volume' | 'undelivered'>;

/** § 40(6): one auctioneer's volume from a cancelled auction, on its way to later ones. */
export interface CarryOver {
  readonly id: string;
  readonly auctionId: number;
  readonly instrumentId: string;
  readonly auctioneerId: string;
  /** It goes to auctions that open later than this. */
  readonly after: Instant;
  /** One for each of the next auctions. What is here is still waiting for one. */
  readonly parcels: readonly Parcel[];
  readonly receiverIds: readonly number[];
  /** What each of the receivers got. */
  readonly shares: readonly number[];
  /** 2013 § 44(2): if set, it goes to any contract of this product and volume, and not to its instrument alone. */
  readonly productId: string | null;
  readonly contractVolume: DecimalText | null;
  readonly isWaiting: boolean;
}

export function hasMade({ instrumentId, status, endedAt }: Auction, trade: Trade): boolean {
  return (
    trade.kind === 'SEALED_AUCTION' &&
    trade.instrumentId === instrumentId &&
    status === 'CLEARED' &&
    endedAt === trade.executedAt
  );
}
