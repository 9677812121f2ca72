import { withdrawEverywhere } from '../markets/withdrawal.ts';
import { HOLDER_NAMES } from '../records/limits.ts';
import { clearerOf } from '../records/member.ts';
import type { Caller } from '../records/user.ts';
import { findMember } from '../reference/members.ts';
import { findProduct } from '../reference/products.ts';
import { notify } from '../state/announcements.ts';
import type { State } from '../state/state.ts';
import { checkText, MAX_PROSE_LENGTH, type Optional } from '../values/input.ts';
import { keyOf } from '../values/keys.ts';
import { reject, Rejection } from '../values/rejection.ts';
import { findLimitSetter } from './limits.ts';

export interface SetProductAccessInput {
  readonly member: string;
  readonly product: string;
  readonly active: boolean;
}

/** § 23(3): the clearing member deactivates a product, which deletes the orders in it, and it alone reactivates it. */
export function setProductAccess(state: State, input: SetProductAccessInput, { user }: Caller) {
  const member = findMember(state, input.member);
  if (member instanceof Rejection) return member;
  if (
    user.memberId !== clearerOf(member) ||
    !state.tables.members.get(user.memberId)?.roles.includes('CLEARING_MEMBER')
  ) {
    return reject(
      'NOT_PERMITTED',
      '§ 23(3)',
      `Only the clearing member of ${member.id} turns its products on and off.`,
    );
  }
  const product = findProduct(state, input.product);
  if (product instanceof Rejection) return product;

  const { active } = input;
  state.tables.productAccess.save({ memberId: member.id, productId: product.id, active });
  if (!active) withdrawEverywhere(state, member.id, 'PRODUCT_DEACTIVATED', { product: product.id });
  notify(
    state,
    member.id,
    'RESTRICTION',
    `The clearing member has ${active ? 'reactivated' : 'deactivated'} ${product.id}.`,
  );
  return {};
}

export interface SetKillSwitchInput {
  readonly member: string;
  readonly engaged: boolean;
  readonly reason?: Optional<string>;
}

/** § 23(3), (6): deletes all of a member's orders, quotes and bids, and keeps new ones out. */
export function setKillSwitch(state: State, input: SetKillSwitchInput, caller: Caller) {
  const setter = checkText('reason', input.reason, MAX_PROSE_LENGTH) ?? findLimitSetter(state, input.member, caller);
  if (setter instanceof Rejection) return setter;

  const { holder, member } = setter;
  const { engaged } = input;
  state.tables.killSwitches.save({ id: keyOf(holder, member.id), memberId: member.id, holder, engaged });
  const cancelledCount = engaged ? withdrawEverywhere(state, member.id, 'KILL_SWITCH') : 0;
  const text = `The kill switch of ${HOLDER_NAMES[holder]} is ${engaged ? 'engaged' : 'released'}.`;
  notify(state, member.id, 'RESTRICTION', text, input.reason, holder === 'MEMBER' ? 'WITHOUT_REASON' : 'WHOLE');
  return { cancelledCount };
}
