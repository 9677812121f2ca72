import { findMember, type Member } from '../reference/members.ts';
import type { Caller } from '../reference/users.ts';
import { reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import type { Table } from '../state/table.ts';

/** § 23(2)-(3): each of the three holds its own limits for a member, and the lowest binds. */
export type LimitHolder = 'EXCHANGE' | 'CLEARING_MEMBER' | 'MEMBER';

export type TradingType = 'ORDER_BOOK' | 'REGISTRATION';

export const HOLDER_NAMES: Readonly<Record<LimitHolder, string>> = {
  EXCHANGE: 'the exchange',
  CLEARING_MEMBER: 'the clearing member',
  MEMBER: 'the member',
};

export interface Standing {
  readonly member: Member;
  readonly holder: LimitHolder;
}

/** In what capacity the caller sets limits for a member. */
export function findStanding(state: State, memberId: string, { user }: Caller): Standing | Rejection {
  const member = findMember(state, memberId);
  if (member instanceof Rejection) return member;
  if (user.role === 'SUPERVISION') return { member, holder: 'EXCHANGE' };
  if (user.memberId === member.id) return { member, holder: 'MEMBER' };
  if (user.memberId !== null && user.memberId === member.clearingMemberId) return { member, holder: 'CLEARING_MEMBER' };
  return reject('NOT_PERMITTED', '§ 23(3)', `Only ${member.id}, its clearing member and the exchange set its limits.`);
}

/** Those that bind. Once a member clears for itself, nobody is left who could lift a clearing member's. */
export function heldFor<T extends { readonly holder: LimitHolder }>(table: Table<T>, member: Member): T[] {
  const hasHolder = ({ holder }: T): boolean => holder !== 'CLEARING_MEMBER' || member.clearingMemberId !== null;
  return table.group(member.id).filter((record) => table.isOpen(record) && hasHolder(record));
}

/** Zero is a limit that lets nothing pass. Null removes the limit. */
export function checkMaximum(field: string, maximum: number | null): Rejection | undefined {
  if (maximum === null || maximum >= 0) return undefined;
  return reject('INVALID_QUANTITY', null, `${field} is ${maximum}; it must be 0 or more, or null for no limit.`);
}

/** The lowest of these limits that `amount` exceeds. */
export function lowestExceeded<T extends { readonly id: string; readonly maxQuantity: number | null }>(
  limits: readonly T[],
  amount: number,
): T | undefined {
  return limits
    .filter(({ maxQuantity }) => maxQuantity !== null && amount > maxQuantity)
    .sort((a, b) => (a.maxQuantity ?? 0) - (b.maxQuantity ?? 0) || (a.id < b.id ? -1 : 1))[0];
}
