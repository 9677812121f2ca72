import type { Member } from '../records/member.ts';
import type { Caller, User, UserRole } from '../records/user.ts';
import type { State } from '../state/state.ts';
import type { Optional } from '../values/input.ts';
import { reject, Rejection } from '../values/rejection.ts';
import { findUser, memberOf } from './members.ts';

/** For whom an entry is made. § 4(1): it binds that member. */
export interface Trader {
  readonly member: Member;
  readonly user: User;
  /** § 13: the supervision user who makes the entry on this user's instruction. */
  readonly enteredBy: User | null;
  readonly sessionId: string | null;
}

export interface OnBehalf {
  readonly onBehalfOf?: Optional<string>;
}

const ORDER_ENTRY_ROLES: readonly UserRole[] = ['TRADER', 'ALGO'];
export const REGISTRATION_ROLES: readonly UserRole[] = [...ORDER_ENTRY_ROLES, 'STP'];
/** What comes after a trade, and what prepares one, is for risk managers too. */
export const BACK_OFFICE_ROLES: readonly UserRole[] = [...REGISTRATION_ROLES, 'RISK_MANAGER'];

/** § 12(2), § 13(1): entries come from a member's admitted traders, or from the exchange on their instruction. */
export function findTrader(
  state: State,
  { onBehalfOf }: OnBehalf,
  { user: caller, sessionId }: Caller,
  roles = ORDER_ENTRY_ROLES,
): Trader | Rejection {
  const isSupervision = caller.role === 'SUPERVISION';
  if (isSupervision && onBehalfOf == null) {
    return reject('NOT_PERMITTED', '§ 13(1)', 'Supervision makes entries only on instruction; give onBehalfOf.');
  }
  if (!isSupervision && onBehalfOf != null) {
    return reject('NOT_PERMITTED', '§ 13(1)', 'Only supervision makes entries on behalf of a user.');
  }
  const user = onBehalfOf == null ? caller : findUser(state, onBehalfOf);
  if (user instanceof Rejection) return user;
  if (user.disabled) return reject('NOT_PERMITTED', '§ 13(1)', `The user ${user.id} is disabled.`);
  if (isSupervision && user.role !== 'TRADER' && user.role !== 'STP') {
    return reject(
      'NOT_PERMITTED',
      '§ 13(1)',
      `${user.id} is ${user.role}; only a trader or a broker can instruct the exchange.`,
    );
  }
  if (user.memberId === null || !roles.includes(user.role)) {
    const message = `The user ${user.id} is ${user.role}; this entry needs ${roles.join(' or ')}.`;
    return reject('NOT_PERMITTED', isSupervision ? '§ 13(1)' : '§ 12(2)', message);
  }
  const member = memberOf(state, user.memberId);
  return { member, user, enteredBy: isSupervision ? caller : null, sessionId };
}

/** For the journal. The items of a batch name their users one by one, so it counts only if they agree. */
export function instructingUserOf(input: object): string | undefined {
  const named = (value: unknown): unknown[] => {
    if (typeof value !== 'object' || value === null) return [];
    return 'onBehalfOf' in value ? [value.onBehalfOf] : Object.values(value).flatMap(named);
  };
  const [first, ...others] = new Set(named(input));
  return typeof first === 'string' && others.length === 0 ? first : undefined;
}
