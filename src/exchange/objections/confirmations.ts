import { exchangeDayAfter } from '../calendar/business-days.ts';
import { sessionOn } from '../calendar/phases.ts';
import { endOf, formatInstant, instantAt, type Instant } from '../calendar/time.ts';
import { checkReason, serialOf } from '../input.ts';
import type { Product } from '../reference/products.ts';
import { releaseOf } from '../reference/releases.ts';
import type { Caller } from '../reference/users.ts';
import { notFound, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { notify } from '../supervision/notices.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf } from '../trading/trader.ts';

export type ConfirmationStatus = 'OPEN' | 'OBJECTED' | 'APPROVED';

/** 0028a § 8: it keeps a fill's confirmation from being approved, and leaves the trade as it is. */
export interface ConfirmationObjection {
  /** The `confirmationId` of its fills. */
  readonly id: number;
  readonly userId: string;
  readonly reason: string;
  readonly raisedAt: Instant;
}

const RULE = '0028a § 8';

/** For a fill booked now: the end of the next exchange day's pre-trading phase, or of that day if it has none. */
export function confirmationDeadline(state: State, product: Product): Instant | null {
  if (!releaseOf(product).approvesConfirmations) return null;
  const day = exchangeDayAfter(state, product, state.today, 1);
  const session = sessionOn(state, product, day);
  if (session) return session.preOpening ?? session.freeze ?? session.trading;
  return product.dailyPreTrading ? instantAt(day, product.dailyPreTrading.until) : endOf(day);
}

/** Silence approves, so nothing has to happen at the deadline. */
export function confirmationStatus(approvedAt: Instant, isObjected: boolean, now: Instant): ConfirmationStatus {
  if (isObjected) return 'OBJECTED';
  return now < approvedAt ? 'OPEN' : 'APPROVED';
}

export function objectToConfirmation(
  state: State,
  input: OnBehalf & { readonly fill: string; readonly reason: string },
  caller: Caller,
) {
  const trader = checkReason(input) ?? findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const fill = state.tables.fills.get(serialOf(input.fill));
  if (fill?.memberId !== trader.member.id) return notFound('fill', input.fill);
  const { id, memberId, approvedAt, confirmationId } = fill;
  if (approvedAt === null || confirmationId === null)
    return reject('NOT_PERMITTED', RULE, `The release of ${fill.instrumentId} has no objection to a confirmation.`);
  const status = confirmationStatus(
    approvedAt,
    state.tables.confirmationObjections.get(confirmationId) !== undefined,
    state.now,
  );
  if (status === 'OBJECTED') return reject('NO_LONGER_OPEN', RULE, `The fill ${id} has been objected to already.`);
  if (status === 'APPROVED')
    return reject('WRONG_PHASE', RULE, `The fill ${id} has counted as approved since ${formatInstant(approvedAt)}.`);

  const { reason } = input;
  state.tables.confirmationObjections.save({ id: confirmationId, userId: trader.user.id, reason, raisedAt: state.now });
  notify(state, memberId, 'ANNOUNCEMENT', `${memberId} has objected to the confirmation of the fill ${id}.`, reason);
  return { fill };
}
