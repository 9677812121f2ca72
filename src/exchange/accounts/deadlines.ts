import { deadlineId, type DeadlineKind } from '../records/deadline.ts';
import type { Product } from '../records/product.ts';
import { exchangeDayAfter } from '../reference/business-days.ts';
import { timetableOn } from '../reference/phases.ts';
import type { State } from '../state/state.ts';
import { present } from '../values/invariant.ts';
import { addDays, endOf, instantAt, startOf, type Day, type Instant } from '../values/time.ts';

const DUE_AFTER: Readonly<Record<DeadlineKind, (state: State, product: Product, day: Day) => Instant>> = {
  /** § 28f(5): when the next trading day opens for orders. Without hours, when the next exchange day begins. */
  DAILY_CHECK(state, product, day) {
    if (product.hours === null) return startOf(exchangeDayAfter(state, product, day, 1));
    for (let next = addDays(day, 1); ; next = addDays(next, 1)) {
      const timetable = timetableOn(state, product, next);
      if (timetable) return timetable.preTrading;
    }
  },
  /** 0028a § 8: the end of the next exchange day's pre-trading phase, or of that day if it has none. */
  CONFIRMATION(state, product, day) {
    const next = exchangeDayAfter(state, product, day, 1);
    const timetable = timetableOn(state, product, next);
    if (timetable) return timetable.preOpening ?? timetable.freeze ?? timetable.trading;
    return product.dailyPreTrading ? instantAt(next, product.dailyPreTrading.until) : endOf(next);
  },
};

/** The deadline for what is done now. From here on it follows the calendar. */
export function openDeadline(state: State, kind: DeadlineKind, product: Product): Instant {
  const id = deadlineId(kind, product.id, state.today);
  const known = state.tables.deadlines.get(id);
  if (known) return known.at;
  const at = DUE_AFTER[kind](state, product, state.today);
  state.tables.deadlines.save({ id, kind, productId: product.id, date: state.today, at, latest: at });
  return at;
}

/** § 2: one that has come stays where it is, and none moves into the past. */
export function reviewDeadlines(state: State): void {
  const { deadlines, products } = state.tables;
  for (const deadline of deadlines.values().filter(({ at }) => at > state.now)) {
    const product = present(products.get(deadline.productId), "a deadline's product");
    // No day that has gone by was its day, or it would have passed.
    const day = deadline.date === state.today ? state.today : addDays(state.today, -1);
    const at = Math.max(DUE_AFTER[deadline.kind](state, product, day), state.now);
    if (at !== deadline.at) deadlines.save({ ...deadline, at, latest: Math.max(at, deadline.latest) });
  }
  deadlines.review();
}
