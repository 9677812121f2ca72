import { saveRegistration } from '../../accounts/registrations.ts';
import { isLive, type Registration } from '../../records/registration.ts';
import type { State, Timer } from '../../state/state.ts';
import { sortedById } from '../../values/keys.ts';
import { endVolumeAuction } from './volume-auction.ts';

/** § 28c(1), § 28d(1): an offer that is not confirmed by the end of its day is deleted. Volume auctions end here too. */
export const registrationDeadlines: Timer = {
  deadlines: (state) => live(state).map(({ expiresAt }) => expiresAt),

  fire(state: State): void {
    for (const registration of sortedById(live(state).filter(({ expiresAt }) => expiresAt <= state.now))) {
      if (registration.status === 'IN_AUCTION') endVolumeAuction(state, registration);
      else saveRegistration(state, { ...registration, status: 'EXPIRED' });
    }
  },
};

function live(state: State): Registration[] {
  return state.tables.registrations.values().filter(isLive);
}
