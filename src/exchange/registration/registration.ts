import { SIDES, type Side } from '../book/order.ts';
import type { Instant } from '../calendar/time.ts';
import { serialOf } from '../input.ts';
import type { Price } from '../numbers/price.ts';
import type { Booking } from '../positions/position.ts';
import { notFound, reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';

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
  /** § 28f: whether any entry came through an STP system. */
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

export function saveRegistration(state: State, changed: Omit<Registration, 'partyIds'>): Registration {
  const onSides = SIDES.map((side) => changed.sides[side]).flatMap((side) => [
    side.memberId,
    side.confirmerId,
    side.commitment?.giveUp?.toId,
  ]);
  const partyIds = [...new Set([changed.initiatorId, ...onSides])].filter((id) => id != null);
  const registration = { ...changed, partyIds };
  state.tables.registrations.save(registration);
  state.journal.record({ kind: 'RegistrationChanged', registration });
  return registration;
}

/** Somebody else's registration looks like none. */
export function findLiveRegistration(state: State, memberId: string, id: string): Registration | Rejection {
  const registration = state.tables.registrations.get(serialOf(id));
  if (!registration?.partyIds.includes(memberId)) return notFound('registration', id);
  return isLive(registration)
    ? registration
    : reject('NO_LONGER_OPEN', '§ 28a(1)', `The registration ${id} is ${registration.status}.`);
}

/** § 28e(6): those who entered it for others. */
export function brokersOf({ route, initiatorId, sides }: Registration): string[] {
  const givingUp = SIDES.flatMap((side) => (sides[side].commitment?.giveUp ? sides[side].memberId : []));
  return route === 'DIRECT' ? [initiatorId] : givingUp;
}
