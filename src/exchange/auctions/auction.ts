import { addDays, dayOf, instantAt, MINUTE, type Instant } from '../calendar/time.ts';
import { serialOf } from '../input.ts';
import { total } from '../numbers/integers.ts';
import type { Price } from '../numbers/price.ts';
import { notFound, reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import type { AuctionResult } from './result.ts';

export type AuctionMarket = 'PRIMARY' | 'SECONDARY';
export type TieBreak = 'RANDOM' | 'TIME';
export type AuctionStatus = 'SCHEDULED' | 'CALL' | 'PRICING' | 'CLEARED' | 'CANCELLED';
export type AuctionCancellation = 'TOO_FEW_BIDS' | 'BELOW_RESERVE' | 'NO_VOLUME' | 'SUPERVISION';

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

/** § 36(2): a single-round, closed auction at a uniform price. It holds nothing that is secret. */
export interface Auction {
  readonly id: number;
  readonly instrumentId: string;
  readonly market: AuctionMarket;
  readonly status: AuctionStatus;
  readonly opensAt: Instant;
  readonly closesAt: Instant;
  readonly offers: readonly AuctionOffer[];
  readonly tieBreak: TieBreak;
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
  /** § 41(2). */
  readonly excludedIds: readonly string[];
}

/** § 38(5): the time in which a mistaken bid can still be withdrawn. */
const PRICING_DELAY = 2 * MINUTE;

export function pricesAt({ closesAt }: Pick<Auction, 'closesAt'>): Instant {
  return closesAt + PRICING_DELAY;
}

/** § 36(3): 14:00 on the day before. */
export function deliveryDeadline({ opensAt }: Pick<Auction, 'opensAt'>): Instant {
  return instantAt(addDays(dayOf(opensAt), -1), '14:00');
}

export function canStillDeliver(state: State, auction: Pick<Auction, 'opensAt'>): boolean {
  return state.now <= deliveryDeadline(auction);
}

export function volumeOf({ offers }: Auction): number {
  return total(offers, ({ volume }) => volume);
}

export function isRunning({ endedAt }: Auction): boolean {
  return endedAt === null;
}

/** Those that have not ended, in the order in which they open. */
export function runningAuctions(state: State): Auction[] {
  return state.tables.auctions
    .values()
    .filter(isRunning)
    .sort((a, b) => a.opensAt - b.opensAt || a.id - b.id);
}

export function findRunningAuction(state: State, id: string): Auction | Rejection {
  const auction = state.tables.auctions.get(serialOf(id));
  if (auction === undefined) return notFound('auction', id);
  return isRunning(auction) ? auction : reject('WRONG_PHASE', '§ 36(4)', `The auction ${id} is ${auction.status}.`);
}

export function saveAuction(state: State, auction: Auction): Auction {
  state.tables.auctions.save(auction);
  state.journal.record({ kind: 'AuctionChanged', auction });
  state.nextDue = undefined;
  return auction;
}
