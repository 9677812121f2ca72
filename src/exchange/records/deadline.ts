import { keyOf } from '../values/keys.ts';
import { dayOf, MINUTE, type Day, type Instant } from '../values/time.ts';
import type { Product } from './product.ts';
import type { Registration } from './registration.ts';
import type { Fill, Trade } from './trade.ts';

/** § 28f(5), and 0028a § 8. */
export type DeadlineKind = 'DAILY_CHECK' | 'CONFIRMATION';

/**
 * A deadline on the next exchange day, for all that was done in one product on one day. It follows the calendar and
 * the hours until it has passed, while trades and fills keep the instant that they were given.
 */
export interface Deadline {
  readonly id: string;
  readonly kind: DeadlineKind;
  readonly productId: string;
  readonly date: Day;
  readonly at: Instant;
  /** The latest that it has ever been. After that, every instant that was given for it has passed too. */
  readonly latest: Instant;
}

export function deadlineId(kind: DeadlineKind, productId: string, date: Day): string {
  return keyOf(kind, productId, date);
}

export function dailyCheckId({ enteredAt }: Registration, productId: string): string {
  return deadlineId('DAILY_CHECK', productId, dayOf(enteredAt));
}

/** A fill is confirmed when its trade is made or when it is taken up. */
export function confirmationDeadlineId({ executedAt, countedOn }: Fill, productId: string): string {
  const made = dayOf(executedAt);
  return deadlineId('CONFIRMATION', productId, countedOn > made ? countedOn : made);
}

/** § 10(3), § 28f(5). New terms can always be objected to forthwith. */
export function objectionDeadlineOf(trade: Trade, product: Product, dailyCheck: Deadline | undefined): Instant | null {
  if (trade.objectionDeadline === null || dailyCheck === undefined) return trade.objectionDeadline;
  if (trade.replacesId === null) return dailyCheck.at;
  return Math.max(dailyCheck.at, trade.executedAt + product.objectionMinutes * MINUTE);
}
