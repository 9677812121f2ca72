import type { Price } from './numbers/price.ts';
import type { State } from './state/state.ts';

export type PublicationKind = 'VOLUME_BID_ENTERED' | 'VOLUME_BID_WITHDRAWN' | 'VOLUME_AUCTION_ENDED';

/** What everyone may know of an auction. It names no bidder and no side. */
export interface Publication {
  readonly kind: PublicationKind;
  readonly auctionId: number;
  readonly instrumentId: string;
  readonly price: Price | null;
  readonly volume: number | null;
}

export function publish(state: State, publication: Publication): void {
  state.journal.record({ kind: 'AuctionPublished', publication });
}
