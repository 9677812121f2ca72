import { giveUpDeadlines } from './accounts/give-ups.ts';
import { gasSettlementDays } from './accounts/limit-use.ts';
import { announcedChanges } from './administration/announced-changes.ts';
import { listingSchedule } from './administration/listing-schedule.ts';
import { transportHours } from './markets/gas/cross-border.ts';
import { registrationDeadlines } from './markets/registration/deadlines.ts';
import { auctionPhases } from './markets/sealed-auctions/phases.ts';
import { correctionDeadlines } from './post-trade/corrections.ts';
import type { State, Timer } from './state/state.ts';
import { tradingDay } from './trading-day.ts';
import type { Instant } from './values/time.ts';

/** In the order in which they act on one instant. */
const TIMERS: readonly Timer[] = [
  gasSettlementDays,
  giveUpDeadlines,
  registrationDeadlines,
  correctionDeadlines,
  auctionPhases,
  listingSchedule,
  tradingDay,
  announcedChanges,
  transportHours,
];

export function nextDue(state: State): Instant {
  state.nextDue ??= TIMERS.flatMap((timer) => timer.deadlines(state))
    .filter((deadline) => deadline > state.now)
    .reduce((earliest, deadline) => Math.min(earliest, deadline), state.midnight);
  return state.nextDue;
}

export function fireTimers(state: State): void {
  state.timetablesWhileFiring = new Map();
  for (const timer of TIMERS) timer.fire(state);
  state.timetablesWhileFiring = undefined;
  state.nextDue = undefined;
}
