import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';

export type PublicationKind =
  'VOLUME_BID_ENTERED' | 'VOLUME_BID_WITHDRAWN' | 'VOLUME_AUCTION_ENDED' | 'AUCTION_CLEARED' | 'AUCTION_CANCELLED';

/** What everyone may know of an auction. It names no bidder and no side. */
export interface Publication {
  readonly kind: PublicationKind;
  readonly auctionId: number;
  readonly instrumentId: string;
  readonly price: Price | null;
  readonly volume: number | null;
  readonly result?: AuctionResult | null;
  readonly cancellation?: AuctionCancellation | null;
}

export type AuctionCancellation =
  'TOO_FEW_BIDS' | 'BELOW_RESERVE' | 'OUTSIDE_PRICE_RANGE' | 'ANNULLED' | 'NO_VOLUME' | 'SUPERVISION';

export interface AuctioneerRevenue {
  readonly auctioneerId: string;
  readonly volume: number;
  readonly revenue: DecimalText;
}

/** § 40(5), and the statistics that go with it. Figures that are worked out have two decimals; volumes none. */
export interface AuctionResult {
  readonly clearingPrice: DecimalText;
  readonly volume: number;
  readonly totalBidVolume: DecimalText;
  readonly bidders: number;
  readonly successfulBidders: number;
  readonly revenue: DecimalText;
  readonly revenueByAuctioneer: readonly AuctioneerRevenue[];
  readonly lowestBid: DecimalText;
  readonly highestBid: DecimalText;
  readonly meanBid: DecimalText;
  readonly medianBid: DecimalText;
  readonly bids: number;
  readonly successfulBids: number;
  readonly coverRatio: DecimalText;
  readonly bidsPerBidder: DecimalText;
  readonly averageBidSize: DecimalText;
  readonly volumeBidPerBidder: Dispersion;
  readonly volumeWonPerBidder: Dispersion;
}

export interface Dispersion {
  readonly mean: DecimalText;
  /** Of a sample. */
  readonly standardDeviation: DecimalText;
}
