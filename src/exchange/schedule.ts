import { auctionPhases } from './auctions/clearing.ts';
import type { Instant } from './calendar/time.ts';
import { gasSettlementDays } from './gas/financial-limit.ts';
import { transportHours } from './gas/transport.ts';
import { correctionDeadlines } from './objections/corrections.ts';
import { listingSchedule } from './reference/listing-schedule.ts';
import { registrationDeadlines } from './registration/deadlines.ts';
import type { State } from './state/state.ts';
import { tradingDay } from './trading/trading-day.ts';

/** Something that happens by itself. Deadlines follow from the tables, so a restart loses none. */
export interface Timer {
  /** At least those of today. Every timer also fires at midnight, and is asked again. */
  deadlines(state: State): Instant[];
  /** Does what is due at `state.now`, which may be nothing. */
  fire(state: State): void;
}

/** In the order in which they act on one instant. */
const TIMERS: readonly Timer[] = [
  gasSettlementDays,
  registrationDeadlines,
  correctionDeadlines,
  auctionPhases,
  listingSchedule,
  tradingDay,
  transportHours,
];

export function nextDue(state: State): Instant {
  state.nextDue ??= TIMERS.flatMap((timer) => timer.deadlines(state))
    .filter((deadline) => deadline > state.now)
    .reduce((earliest, deadline) => Math.min(earliest, deadline), state.midnight);
  return state.nextDue;
}

export function fireTimers(state: State): void {
  state.sessionsWhileFiring = new Map();
  for (const timer of TIMERS) timer.fire(state);
  state.sessionsWhileFiring = undefined;
  state.nextDue = undefined;
}
