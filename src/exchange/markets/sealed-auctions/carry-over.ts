import type { Auction, AuctionOffer, CarryOver, Parcel } from '../../records/auction.ts';
import { productOf } from '../../reference/products.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import type { State } from '../../state/state.ts';
import { keyOf, sortedById } from '../../values/keys.ts';
import { canStillDeliver, runningAuctions, saveAuction } from './auction.ts';

const AUCTIONS = 4;
const NOTHING = { volume: 0, carriedOver: 0, undelivered: 0, carriedUndelivered: 0, leftOut: 0 };

/** A quarter to each of the next four auctions, rounded down to lots, and the rest in the last. */
export function carryOver(state: State, { id, instrumentId, opensAt, offers }: Auction): void {
  const { lotSize } = productOf(state, instrumentId);
  for (const { auctioneerId, volume, undelivered } of offers.filter((offer) => offer.volume > 0)) {
    const quarter = Math.floor(volume / AUCTIONS / lotSize) * lotSize;
    const parcels = Array.from({ length: AUCTIONS }, (_, index) => {
      const size = index < AUCTIONS - 1 ? quarter : volume - index * quarter;
      // What has been delivered goes first.
      const delivered = Math.min(size, Math.max(volume - undelivered - index * quarter, 0));
      return { volume: size, undelivered: size - delivered };
    });
    const source = { id: keyOf(id, auctioneerId), auctionId: id, instrumentId, auctioneerId };
    state.tables.carryOvers.save({ ...source, after: opensAt, parcels, receiverIds: [], isWaiting: true });
  }
  placeCarryOvers(state, instrumentId);
}

/** Hands waiting parcels to the scheduled auctions that have had none from the same source. */
export function placeCarryOvers(state: State, instrumentId: string): void {
  for (const waiting of sortedById(state.tables.carryOvers.group(instrumentId).filter(({ isWaiting }) => isWaiting))) {
    const isDelivered = waiting.parcels.every(({ undelivered }) => undelivered === 0);
    const receivers = runningAuctions(state)
      .filter(
        (auction) =>
          auction.instrumentId === instrumentId && auction.market === 'PRIMARY' && auction.status === 'SCHEDULED',
      )
      .filter(({ id, opensAt }) => opensAt > waiting.after && !waiting.receiverIds.includes(id))
      .filter((auction) => hasRoomFor(auction, waiting))
      .filter((auction) => isDelivered || canStillDeliver(state, auction))
      .slice(0, waiting.parcels.length);
    if (receivers.length === 0) continue;
    receivers.forEach((auction, index) => {
      const parcel = waiting.parcels[index];
      if (parcel?.volume)
        saveAuction(state, { ...auction, offers: withParcel(auction.offers, waiting.auctioneerId, parcel) });
    });
    const parcels = waiting.parcels.slice(receivers.length);
    const receiverIds = [...waiting.receiverIds, ...receivers.map(({ id }) => id)];
    state.tables.carryOvers.save({ ...waiting, parcels, receiverIds, isWaiting: parcels.length > 0 });
  }
}

function hasRoomFor(auction: Auction, { auctioneerId }: CarryOver): boolean {
  return (
    auctionRulesOf(auction).maxAuctioneers > 1 || auction.offers.every((offer) => offer.auctioneerId === auctioneerId)
  );
}

function withParcel(
  offers: readonly AuctionOffer[],
  auctioneerId: string,
  { volume, undelivered }: Parcel,
): AuctionOffer[] {
  const hasOffer = offers.some((offer) => offer.auctioneerId === auctioneerId);
  const all = hasOffer ? offers : [...offers, { auctioneerId, ...NOTHING }];
  return all.map((offer) =>
    offer.auctioneerId === auctioneerId
      ? {
          ...offer,
          volume: offer.volume + volume,
          carriedOver: offer.carriedOver + volume,
          undelivered: offer.undelivered + undelivered,
          carriedUndelivered: offer.carriedUndelivered + undelivered,
        }
      : offer,
  );
}
