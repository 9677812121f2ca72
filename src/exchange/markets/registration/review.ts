import { saveRegistration } from '../../accounts/registrations.ts';
import type { Market } from '../../book/market.ts';
import { authorityOn, isLive, type Registration } from '../../records/registration.ts';
import { memberOf } from '../../reference/members.ts';
import { closeOfDay } from '../../reference/phases.ts';
import { checkAuthority, checkMandate } from '../../risk/authority.ts';
import { checkRegistrable } from '../../risk/registration-price.ts';
import { checkAdmission } from '../../risk/restrictions.ts';
import { notify } from '../../state/announcements.ts';
import type { State } from '../../state/state.ts';
import { sortedById } from '../../values/keys.ts';
import { SIDES } from '../../values/side.ts';
import { checkBrokerable } from './mandates.ts';
import { termsOf } from './terms.ts';
import { abortVolumeAuction, authorityOfBid, deleteVolumeBid, openVolumeBids } from './volume-auction.ts';

/** § 28a(2)-(3), § 28e(3): no offer or bid outlives the mandate, the role or the admission that it rests on. */
export function reviewRegistrations(state: State): void {
  for (const live of sortedById(state.tables.registrations.values().filter(isLive))) {
    const registration = dropFormerClients(state, live);
    const markets = registration.items.flatMap(({ instrumentId }) => state.markets.get(instrumentId) ?? []);
    const isAdmitted = markets.length === registration.items.length && !markets.some(checkRegistrable);
    if (registration.status === 'IN_AUCTION') {
      if (isAdmitted) reviewBids(state, registration);
      else abortVolumeAuction(state, registration);
    } else if (isAdmitted && isAuthorized(state, registration) && !markets.some(needsAuction)) {
      followHours(state, registration, markets);
    } else {
      endOffer(state, registration, 'WITHDRAWN', 'a mandate, a role or an admission that it needs has ended');
    }
  }
}

/** A client whose mandate has ended sees no more of an offer that it has not confirmed. */
function dropFormerClients(state: State, registration: Registration): Registration {
  const side = SIDES.find((each) => {
    const { memberId, confirmerId, commitment } = registration.sides[each];
    return confirmerId !== null && commitment === null && checkMandate(state, 'CLIENT', memberId, confirmerId);
  });
  if (side === undefined) return registration;
  const sides = { ...registration.sides, [side]: { ...registration.sides[side], confirmerId: null } };
  return saveRegistration(state, { ...registration, sides });
}

/** 0067a § 28h(2): an offer from before the product had volume auctions would pass them by. */
function needsAuction({ product }: Market): boolean {
  return product.volumeAuctionSeconds !== null;
}

function isAuthorized(state: State, registration: Registration): boolean {
  return !SIDES.some((side) => {
    const authority = authorityOn(registration, side);
    const isBrokered = authority !== undefined && authority.kind !== 'CLIENT';
    return (
      checkAdmission(memberOf(state, registration.sides[side].memberId)) ??
      checkAuthority(state, authority) ??
      (isBrokered && checkBrokerable(memberOf(state, authority.agentId), termsOf(state, registration)))
    );
  });
}

function reviewBids(state: State, registration: Registration): void {
  for (const bid of openVolumeBids(state, registration.id)) {
    if (checkAdmission(memberOf(state, bid.memberId)) ?? checkAuthority(state, authorityOfBid(registration, bid)))
      deleteVolumeBid(state, registration, bid);
  }
}

/** § 28c(1), § 28d(1): the day closes when its hours now say so. */
function followHours(state: State, registration: Registration, markets: readonly Market[]): void {
  const expiresAt = closeOfDay(state, markets);
  if (expiresAt <= state.now) {
    endOffer(state, { ...registration, expiresAt: state.now }, 'EXPIRED', 'its day has closed');
  } else if (expiresAt !== registration.expiresAt) {
    saveRegistration(state, { ...registration, expiresAt });
    state.wakeAt(expiresAt);
  }
}

function endOffer(state: State, registration: Registration, status: 'WITHDRAWN' | 'EXPIRED', cause: string): void {
  const { id, partyIds } = saveRegistration(state, { ...registration, status });
  for (const memberId of partyIds) notify(state, memberId, 'DELETION', `The registration ${id} is deleted: ${cause}.`);
}
