import { invalid, type Rejection } from './rejection.ts';
import { dayOf, instantAt, type Day, type Instant, type LocalTime } from './time.ts';

/** The same hours on every day. If `until` is the earlier, they run through midnight. */
export interface DailyWindow {
  readonly from: LocalTime;
  readonly until: LocalTime;
}

export function checkWindow(field: string, window: DailyWindow | null): Rejection | undefined {
  return window === null || window.from !== window.until
    ? undefined
    : invalid(`${field} begins and ends at ${window.from}.`);
}

export function boundariesOn(day: Day, window: DailyWindow | null): Instant[] {
  return window === null ? [] : [instantAt(day, window.from), instantAt(day, window.until)];
}

export function isInWindow(at: Instant, { from, until }: DailyWindow): boolean {
  const day = dayOf(at);
  const [hasBegun, hasEnded] = [at >= instantAt(day, from), at >= instantAt(day, until)];
  return from < until ? hasBegun && !hasEnded : hasBegun || !hasEnded;
}
