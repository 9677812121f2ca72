import { deleteBidsOf } from '../auctions/bid.ts';
import type { Market } from '../book/market.ts';
import { checkText, MAX_PROSE_LENGTH, type Optional } from '../input.ts';
import { clearerOf, findMember, type Member } from '../reference/members.ts';
import { findProduct } from '../reference/products.ts';
import type { Caller } from '../reference/users.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { keyOf, sortedById } from '../state/table.ts';
import { isMemberHalted } from '../supervision/halts.ts';
import { notify } from '../supervision/notices.ts';
import { withdrawFromBooks } from '../trading/cancel-orders.ts';
import { findStanding, heldFor, HOLDER_NAMES, type LimitHolder } from './holders.ts';

export interface ProductAccess {
  readonly memberId: string;
  readonly productId: string;
  readonly active: boolean;
}

/** Each holder has a switch of its own, and cannot release another's. */
export interface KillSwitch {
  readonly id: string;
  readonly memberId: string;
  readonly holder: LimitHolder;
  readonly engaged: boolean;
}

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
  if (!active) withdrawFromBooks(state, member.id, 'PRODUCT_DEACTIVATED', { product: product.id });
  if (!active) deleteBidsOf(state, member.id, product.id);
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

/** § 23(3), (6): deletes all of a member's orders and quotes, and keeps new ones out. */
export function setKillSwitch(state: State, input: SetKillSwitchInput, caller: Caller) {
  const standing = checkText('reason', input.reason, MAX_PROSE_LENGTH) ?? findStanding(state, input.member, caller);
  if (standing instanceof Rejection) return standing;

  const { holder, member } = standing;
  const { engaged } = input;
  state.tables.killSwitches.save({ id: keyOf(holder, member.id), memberId: member.id, holder, engaged });
  const cancelledCount = engaged ? withdrawFromBooks(state, member.id, 'KILL_SWITCH') : 0;
  if (engaged) deleteBidsOf(state, member.id);
  const text = `The kill switch of ${HOLDER_NAMES[holder]} is ${engaged ? 'engaged' : 'released'}.`;
  notify(state, member.id, 'RESTRICTION', text, input.reason);
  return { cancelledCount };
}

/** Whether anybody has barred the member from trading, in all products or in this one. */
export function checkRestrictions(state: State, member: Member, { legs }: Market): Rejection | undefined {
  const { id } = member;
  if (isMemberHalted(state, id)) return reject('NOT_PERMITTED', '§ 14(1)', `Supervision has halted ${id}.`);
  const [killSwitch] = sortedById(heldFor(state.tables.killSwitches, member));
  if (killSwitch) {
    return reject(
      'NOT_PERMITTED',
      '§ 23(3)',
      `The kill switch of ${HOLDER_NAMES[killSwitch.holder]} is engaged for ${id}.`,
    );
  }
  const access = state.tables.productAccess.group(id);
  const barred = legs.find(({ market }) =>
    access.some(({ productId, active }) => !active && productId === market.product.id),
  );
  return (
    barred &&
    reject(
      'PRODUCT_DEACTIVATED',
      '§ 23(3)',
      `The clearing member has deactivated ${barred.market.product.id} for ${id}.`,
    )
  );
}
