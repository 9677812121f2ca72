import type { AuctionCancellation } from './auctions/auction.ts';
import type { AuctionResult } from './auctions/result.ts';
import type { Price } from './numbers/price.ts';
import type { State } from './state/state.ts';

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

export function publish(state: State, publication: Publication): void {
  state.journal.record({ kind: 'AuctionPublished', publication });
}
