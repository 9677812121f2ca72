import type { Price } from '../values/price.ts';
import { SIDES, type Side } from '../values/side.ts';
import type { Instant } from '../values/time.ts';
import type { Authority } from './mandate.ts';
import type { OrderStatus } from './order.ts';
import type { Booking } from './position.ts';

/** § 28e(4), and the plain case of §§ 28c and 28d. */
export type RegistrationRoute = 'BILATERAL' | 'GIVE_UP' | 'BUYER_ONLY' | 'SELLER_ONLY' | 'DIRECT';
export type RegistrationStatus = 'PENDING' | 'IN_AUCTION' | 'CONCLUDED' | 'WITHDRAWN' | 'DECLINED' | 'EXPIRED';

export interface Item {
  readonly instrumentId: string;
  readonly quantity: number;
}

/** A member's binding entry for one side. */
export interface Commitment {
  readonly memberId: string;
  readonly booking: Booking;
  /** § 10(2). */
  readonly isEnteredByOther: boolean;
  /** § 23(3): the member's own user who made the entry. */
  readonly traderId?: string | null;
  /** The client of a trading broker, and how an automatic take-up books it. Without a booking it takes up by hand. */
  readonly giveUp: { readonly toId: string; readonly booking: Booking | null } | null;
}

export interface RegistrationSide {
  readonly memberId: string;
  /** § 28a(3): the member's client who may confirm for it. */
  readonly confirmerId: string | null;
  /** Null until it is confirmed. */
  readonly commitment: Commitment | null;
}

/** § 28a(1): an offer to conclude trades by mutual consent. Several items make a combined registration (§ 28g(1)). */
export interface Registration {
  readonly id: number;
  readonly route: RegistrationRoute;
  readonly status: RegistrationStatus;
  /** The member and the user that made the initiating entry. */
  readonly initiatorId: string;
  readonly userId: string;
  readonly brokerReference: string | null;
  /** The input in a normal form, to tell a trade that is sent again from another with the same reference. */
  readonly fingerprint: string | null;
  /** § 28f: whether any entry came through an STP system, or from the exchange for a broker. */
  readonly isStp: boolean;
  readonly hedge: boolean;
  readonly price: Price;
  readonly items: readonly Item[];
  readonly sides: Readonly<Record<Side, RegistrationSide>>;
  /** Everyone who may read it. */
  readonly partyIds: readonly string[];
  readonly enteredAt: Instant;
  readonly expiresAt: Instant;
  readonly volumeAuctionId: number | null;
}

export function isLive({ status }: Registration): boolean {
  return status === 'PENDING' || status === 'IN_AUCTION';
}

/** § 28e(6): those who entered it for others. */
export function brokersOf({ route, initiatorId, sides }: Registration): string[] {
  const givingUp = SIDES.flatMap((side) => (sides[side].commitment?.giveUp ? sides[side].memberId : []));
  return route === 'DIRECT' ? [initiatorId] : givingUp;
}

/** Nothing if the side is the member's own doing alone. */
export function authorityOn({ route, initiatorId, sides }: Registration, side: Side): Authority | undefined {
  const { memberId, confirmerId, commitment } = sides[side];
  if (commitment?.giveUp) return { kind: 'GIVE_UP', memberId: commitment.giveUp.toId, agentId: memberId };
  if (route === 'DIRECT' && memberId !== initiatorId) return { kind: 'BROKER', memberId, agentId: initiatorId };
  const isByClient = confirmerId !== null && commitment?.isEnteredByOther && commitment.booking.client === confirmerId;
  return isByClient ? { kind: 'CLIENT', memberId, agentId: confirmerId } : undefined;
}

export function awaitedSides({ sides }: Registration): Side[] {
  return SIDES.filter((side) => sides[side].commitment === null);
}

/** 0067a § 28h: the public side of a registration that anyone may join at its price. It has the registration's id. */
export interface VolumeAuction {
  readonly id: number;
  readonly instrumentId: string;
  readonly price: Price;
  readonly endsAt: Instant;
  /** Null while it runs. */
  readonly tradedVolume: number | null;
}

export interface VolumeBid extends Commitment {
  readonly traderId: string | null;
  /** Its journal position, and so its time priority. */
  readonly id: number;
  readonly auctionId: number;
  readonly instrumentId: string;
  readonly status: OrderStatus;
  readonly side: Side;
  /** Less what was withdrawn. */
  readonly quantity: number;
  readonly filledQuantity: number;
  /** Whether it is the registration's own entry or confirmation. */
  readonly isInitial: boolean;
  /** The broker that entered it in the member's name. */
  readonly brokerId: string | null;
}
