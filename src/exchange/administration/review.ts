import { reviewDeadlines } from '../accounts/deadlines.ts';
import { reviewRegistrations } from '../markets/registration/review.ts';
import { reviewCorrections } from '../post-trade/corrections.ts';
import { reviewGiveUps } from '../post-trade/give-ups.ts';
import type { State } from '../state/state.ts';

/** It grows whenever something changes that pending entries and open deadlines rest on. */
export function revisionOfGrounds({ tables }: State): number {
  const { members, mandates, products, calendarOverrides, tradingDayOverrides } = tables;
  return (
    members.revision + mandates.revision + products.revision + calendarOverrides.revision + tradingDayOverrides.revision
  );
}

/** Holds all that is pending against the venue as it now is. It follows every such change, whichever command made it. */
export function reviewPending(state: State): void {
  reviewRegistrations(state);
  reviewGiveUps(state);
  reviewCorrections(state);
  reviewDeadlines(state);
}
