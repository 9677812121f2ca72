import { formatPrice } from '../../../src/exchange/values/price.ts';
import { at, openFloor, operator, TRADERS } from '../../support/floor.js';

/** Auctioneers. */
export const [north, south] = ['north', 'south'];
/** A participant that is not admitted to primary auctions. */
export const outsider = 'outsider';

const ALLOWANCES = { commodity: 'EMISSIONS', kind: 'SPOT', marketModel: 'SEALED_AUCTION', lotSize: 500, hours: null };

/** The instrument EUA on Monday, 2 March 2026. The four traders are admitted to bid. */
export function openRoom(product, instrument) {
  const floor = openFloor();
  for (const member of TRADERS)
    floor.supervise('amendMember', { member, roles: ['PARTICIPANT', 'AUCTION_BIDDER'] }).accepted();
  for (const id of [north, south]) floor.admit(id, { roles: ['AUCTIONEER'], clearingMember: null });
  floor.admit(outsider);
  floor.define('ALLOWANCES', { ...ALLOWANCES, ...product });
  floor.list('EUA', 'ALLOWANCES', instrument);
  return new Room(floor);
}

/** An auction in its call phase, on Tuesday at 09:00. */
export function openAuction(volumes = { north: 3000 }, terms, product) {
  return openRoom(product).plan(3, volumes, terms).open();
}

export const offersOf = (volumes) => Object.entries(volumes).map(([auctioneer, volume]) => ({ auctioneer, volume }));

/** The instant of a time on a day of March 2026. */
export const march = (day, time) => at(`2026-03-${String(day).padStart(2, '0')} ${time}`);

class Room {
  constructor(floor) {
    this.floor = floor;
  }

  /** The reply to scheduling an auction from 09:00 to 11:00 on a day of March. */
  schedule(day, volumes, terms) {
    const times = { opensAt: march(day, '09:00'), closesAt: march(day, '11:00') };
    const input = { instrument: 'EUA', ...times, offers: offersOf(volumes), ...terms };
    return this.floor.send(operator, 'scheduleAuction', input, `seed-${day}`);
  }

  /** An auction whose volumes are still to be delivered. */
  announce(day, volumes, terms) {
    return new Auction(this.floor, this.schedule(day, volumes, terms).accepted().auction.id);
  }

  /** An auction whose volumes have been delivered. */
  plan(day, volumes, terms) {
    const auction = this.announce(day, volumes, terms);
    for (const auctioneer of Object.keys(volumes)) auction.deliver(auctioneer).accepted();
    return auction;
  }

  /** The volume that waits for later auctions. */
  get waiting() {
    const parcels = this.floor.rows('carryOvers').flatMap((carryOver) => carryOver.parcels);
    return parcels.reduce((sum, { volume }) => sum + volume, 0);
  }
}

/** Where a method takes `placed`, that is the reply to a bid's entry. */
export class Auction {
  constructor(floor, id) {
    this.floor = floor;
    this.id = id;
  }

  get row() {
    return this.floor.store.row('auctions', this.id);
  }

  /** One figure of each offer, by auctioneer. */
  offered(field = 'volume') {
    return Object.fromEntries(this.row.offers.map((offer) => [offer.auctioneerId, offer[field]]));
  }

  supervise(kind, input) {
    return this.floor.supervise(kind, { auction: String(this.id), reason: 'A reason.', ...input });
  }

  deliver(auctioneer) {
    return this.supervise('confirmDelivery', { auctioneer });
  }

  cancel() {
    return this.supervise('cancelAuction');
  }

  open() {
    this.floor.moveTo(this.row.opensAt);
    return this;
  }

  close() {
    return this.floor.moveTo(this.row.closesAt);
  }

  price() {
    return this.floor.moveTo(this.row.closesAt + 120_000);
  }

  bid(user, quantity, price, { id = `bid-${this.floor.store.venue.position}`, ...terms } = {}) {
    return this.floor.send(
      user,
      'placeBid',
      { auction: String(this.id), quantity, price, account: 'P1', ...terms },
      id,
    );
  }

  /** Enters bids that must be accepted, such as 'alpha 2000@71.5, beta 500@70', and returns the replies. */
  enter(bids) {
    return [...bids.matchAll(/(\w+) (\d+)@([-\d.]+)/g)].map(([, user, quantity, price]) =>
      this.bid(user, Number(quantity), price).accepted(),
    );
  }

  /** A command about a bid. */
  send(kind, placed, input, user = placed.bid.userId) {
    return this.floor.send(user, kind, { bid: placed.bid.id, reason: 'A reason.', ...input });
  }

  /** The bid as it is now. */
  find(placed) {
    return this.floor.store.row('bids', placed.bid.id);
  }

  /** In the order of entry: 'alpha 2000@71.5 ALLOCATED 1000'. */
  get bids() {
    const describe = ({ memberId, quantity, price, status, allocatedQuantity }) =>
      `${memberId} ${quantity}@${formatPrice(price)} ${status} ${allocatedQuantity || ''}`.trim();
    return this.floor.rows('bids').flatMap((bid) => (bid.auctionId === this.id ? describe(bid) : []));
  }
}
