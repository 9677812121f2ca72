import type { Auction, AuctionOffer, CarryOver, Parcel } from '../../records/auction.ts';
import { instrumentOf, productOf } from '../../reference/products.ts';
import { auctionRulesOf } from '../../releases/auction-procedures.ts';
import type { State } from '../../state/state.ts';
import { total } from '../../values/integers.ts';
import { present } from '../../values/invariant.ts';
import { keyOf, sortedById } from '../../values/keys.ts';
import { reject, type Rejection } from '../../values/rejection.ts';
import { canStillDeliver, runningAuctions, saveAuction } from './auction.ts';

const AUCTIONS = 4;
const NOTHING = { volume: 0, carriedOver: 0, undelivered: 0, carriedUndelivered: 0, leftOut: 0 };

/** § 40(6): a quarter to the nearest lot, half-way down, and the rest in the last. */
function quarters(lots: number): number[] {
  const quarter = Math.ceil(lots / AUCTIONS - 0.5);
  return Array.from({ length: AUCTIONS }, (_, index) => (index < AUCTIONS - 1 ? quarter : lots - index * quarter));
}

/** 2013 § 46(5): they differ by one lot at most, and the larger come first. */
function evenShares(lots: number): number[] {
  return Array.from({ length: AUCTIONS }, (_, index) => Math.ceil((lots - index) / AUCTIONS) || 0);
}

/** Sends each auctioneer's volume on its way to the next four auctions. */
export function carryOver(state: State, cancelled: Auction): void {
  const { id, instrumentId, opensAt, offers } = cancelled;
  const { lotSize } = productOf(state, instrumentId);
  const { productId, contractVolume } = instrumentOf(state, cancelled);
  const isEven = auctionRulesOf(cancelled).carriesOver === 'EVENLY';
  const reach = isEven ? { productId, contractVolume } : { productId: null, contractVolume: null };
  for (const { auctioneerId, volume, undelivered } of offers.filter((offer) => offer.volume > 0)) {
    const sizes = (isEven ? evenShares : quarters)(volume / lotSize).map((lots) => Math.round(lots * lotSize));
    const parcels = sizes.map((size, index) => {
      // What has been delivered goes first.
      const delivered = Math.max(volume - undelivered - total(sizes.slice(0, index), Number), 0);
      return { volume: size, undelivered: Math.max(size - delivered, 0) };
    });
    const source = { id: keyOf(id, auctioneerId), auctionId: id, instrumentId, auctioneerId, ...reach };
    state.tables.carryOvers.save({ ...source, after: opensAt, parcels, receiverIds: [], shares: [], isWaiting: true });
  }
  placeCarryOvers(state);
}

/** Hands waiting parcels to the scheduled auctions that have had none from the same source. */
export function placeCarryOvers(state: State): void {
  for (const waiting of sortedById(state.tables.carryOvers.values().filter(({ isWaiting }) => isWaiting))) {
    const isDelivered = waiting.parcels.every(({ undelivered }) => undelivered === 0);
    const receivers = runningAuctions(state)
      .filter(({ market, status }) => market === 'PRIMARY' && status === 'SCHEDULED')
      .filter(({ id, opensAt }) => opensAt > waiting.after && !waiting.receiverIds.includes(id))
      .filter((auction) => isWithinReach(state, auction, waiting) && hasRoomFor(auction, waiting))
      .filter((auction) => isDelivered || canStillDeliver(state, auction))
      .slice(0, waiting.parcels.length);
    if (receivers.length === 0) continue;
    receivers.forEach((auction, index) => {
      const parcel = waiting.parcels[index];
      if (parcel?.volume)
        saveAuction(state, { ...auction, offers: withParcel(auction.offers, waiting.auctioneerId, parcel) });
    });
    const parcels = waiting.parcels.slice(receivers.length);
    state.tables.carryOvers.save({
      ...waiting,
      parcels,
      receiverIds: [...waiting.receiverIds, ...receivers.map(({ id }) => id)],
      shares: [...waiting.shares, ...waiting.parcels.slice(0, receivers.length).map(({ volume }) => volume)],
      isWaiting: parcels.some(({ volume }) => volume > 0),
    });
  }
}

function isWithinReach(state: State, auction: Auction, waiting: CarryOver): boolean {
  if (waiting.productId === null) return auction.instrumentId === waiting.instrumentId;
  const { productId, contractVolume } = instrumentOf(state, auction);
  return productId === waiting.productId && contractVolume === waiting.contractVolume;
}

/** An auction that can be replaced has one auctioneer. */
function carriedFrom(state: State, { id, offers }: Auction): CarryOver | undefined {
  return state.tables.carryOvers.get(keyOf(id, offers[0]?.auctioneerId ?? ''));
}

function receiversOf({ receiverIds, shares }: CarryOver): number[] {
  return receiverIds.filter((_, index) => shares[index] !== 0);
}

/** 2013 § 46(5): supervision can choose a replacement date as long as none of the volume has been offered again. */
export function checkRecoverable(state: State, cancelled: Auction): Rejection | undefined {
  const carried = carriedFrom(state, cancelled);
  if (carried === undefined) return undefined;
  const refuse = (why: string): Rejection =>
    reject(
      'WRONG_PHASE',
      '2013 § 46(5)',
      `The volume of the auction ${cancelled.id} has been carried over, and ${why}.`,
    );
  if (carried.shares.length < carried.receiverIds.length) return refuse('its shares are not on record');
  const opened = receiversOf(carried).find((id) => state.tables.auctions.get(id)?.status !== 'SCHEDULED');
  return opened === undefined ? undefined : refuse(`the auction ${opened} has opened or ended with a share of it`);
}

/** The auction as it is without what it got from the cancelled one. */
export function withoutShare(state: State, auction: Auction, cancelled: Auction): Auction {
  const carried = carriedFrom(state, cancelled);
  const share = carried?.shares[carried.receiverIds.indexOf(auction.id)];
  if (!carried || !share) return auction;
  return { ...auction, offers: withParcel(auction.offers, carried.auctioneerId, { volume: -share, undelivered: 0 }) };
}

export function recoverVolume(state: State, cancelled: Auction): void {
  const carried = carriedFrom(state, cancelled);
  if (carried === undefined) return;
  for (const id of receiversOf(carried))
    saveAuction(state, withoutShare(state, present(state.tables.auctions.get(id), 'a scheduled auction'), cancelled));
  state.tables.carryOvers.save({ ...carried, parcels: [], receiverIds: [], shares: [], isWaiting: false });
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
