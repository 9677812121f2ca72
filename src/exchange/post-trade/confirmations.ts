import { confirmationDeadlineId } from '../records/deadline.ts';
import { confirmationStatus } from '../records/objection.ts';
import type { Caller } from '../records/user.ts';
import { productOf } from '../reference/products.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf } from '../reference/traders.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { checkReason, serialOf } from '../values/input.ts';
import { notFound, reject, Rejection } from '../values/rejection.ts';

const RULE = '0028a § 8';

export function objectToConfirmation(
  state: State,
  input: OnBehalf & { readonly fill: string; readonly reason: string },
  caller: Caller,
) {
  const trader = checkReason(input) ?? findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const fill = state.tables.fills.get(serialOf(input.fill));
  if (fill?.memberId !== trader.member.id) return notFound('fill', input.fill);
  const { id, memberId, confirmationId } = fill;
  if (fill.approvedAt === null || confirmationId === null)
    return reject('NOT_PERMITTED', RULE, `The release of ${fill.instrumentId} has no objection to a confirmation.`);
  const deadlineId = confirmationDeadlineId(fill, productOf(state, fill.instrumentId).id);
  const approvedAt = state.tables.deadlines.get(deadlineId)?.at ?? fill.approvedAt;
  const status = confirmationStatus(
    approvedAt,
    state.tables.confirmationObjections.get(confirmationId) !== undefined,
    state.now,
  );
  if (status === 'OBJECTED') return reject('NO_LONGER_OPEN', RULE, `The fill ${id} has been objected to already.`);
  if (status === 'APPROVED')
    return reject('WRONG_PHASE', RULE, `The deadline has passed, so the fill ${id} counts as approved.`);

  const { reason } = input;
  state.tables.confirmationObjections.save({ id: confirmationId, userId: trader.user.id, reason, raisedAt: state.now });
  notify(state, memberId, 'ANNOUNCEMENT', `${memberId} has objected to the confirmation of the fill ${id}.`, reason);
  return { fill };
}
