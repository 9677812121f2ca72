import type { State, Venue } from '../state/state.ts';
import { invalid, reject } from '../values/rejection.ts';
import { DAY, formatInstant, type Instant } from '../values/time.ts';

export type Clock = Pick<Venue, 'now' | 'simulated'>;

/** All that falls due on the way commits in one transaction, which must stay of a size that fits. */
const MAX_ADVANCE_DAYS = 1830;

/** Decides where the clock goes. The exchange moves it once this command has its journal entry. */
export function advanceClock(state: State, { to }: { readonly to: Instant }) {
  if (!state.simulated) return reject('NOT_PERMITTED', null, 'This venue runs on the real clock.');
  if (to < state.now) {
    return invalid(`The clock stands at ${formatInstant(state.now)}; it cannot go back to ${formatInstant(to)}.`);
  }
  if (to - state.now > MAX_ADVANCE_DAYS * DAY) {
    return invalid(`${formatInstant(to)} is more than ${MAX_ADVANCE_DAYS} days ahead; go there in several steps.`);
  }
  const clock: Clock = { now: to, simulated: true };
  return { clock };
}
