import type { Instant } from '../calendar/time.ts';
import { checkId, checkText, MAX_NAME_LENGTH, type Optional } from '../input.ts';
import { present } from '../invariant.ts';
import { invalid, notFound, quoted, reject, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { findMember } from './members.ts';

export type UserRole = 'TRADER' | 'ALGO' | 'STP' | 'RISK_MANAGER' | 'VIEWER' | 'SUPERVISION' | 'SURVEILLANCE';

/** § 11(3): an individual access to the trading system. */
export interface User {
  readonly id: string;
  readonly role: UserRole;
  readonly memberId: string | null;
  readonly email: string | null;
  /** § 23(1): the group whose order limits it shares. */
  readonly userGroup: string | null;
  /** § 13(2): a bidder's representative. */
  readonly isRepresentative: boolean;
  readonly disabled: boolean;
}

export interface Credential {
  readonly userId: string;
  readonly tokenHash: string;
  readonly expiresAt: Instant | null;
}

/** Who gave a command, and what came with it. */
export interface Caller {
  readonly user: User;
  readonly secret: string | undefined;
  readonly sessionId: string | null;
}

/** The supervision user that every venue has from its first instant. */
export const OPERATOR: User = {
  id: 'operator',
  role: 'SUPERVISION',
  memberId: null,
  email: null,
  userGroup: null,
  isRepresentative: false,
  disabled: false,
};

export function findUser(state: State, id: string): User | Rejection {
  return state.tables.users.get(id) ?? notFound('user', id);
}

interface Expiring {
  readonly tokenExpiresAt?: Optional<Instant>;
}

export interface CreateUserInput extends Expiring {
  readonly id: string;
  readonly role: UserRole;
  readonly member?: Optional<string>;
  readonly email?: Optional<string>;
}

/** The caller's secret is the hash of the new user's token. */
export function createUser(state: State, input: CreateUserInput, caller: Caller) {
  const { id, role, member, email } = input;
  if (state.tables.users.get(id)) return invalid(`The user ${id} exists already.`);
  const user = {
    id,
    role,
    memberId: member ?? null,
    email: email ?? null,
    userGroup: null,
    isRepresentative: false,
    disabled: false,
  };
  const rejection = checkId('id', id) ?? checkMembership(state, user) ?? checkEmail(user.email);
  if (rejection) return rejection;

  saveUser(state, user);
  return saveCredential(state, user, input, caller);
}

interface UserInput {
  readonly user: string;
}

export function rotateToken(state: State, input: UserInput & Expiring, caller: Caller) {
  if (input.user === OPERATOR.id && input.tokenExpiresAt != null)
    return invalid("The operator's token does not expire.");
  const user = findUser(state, input.user);
  return user instanceof Rejection ? user : saveCredential(state, user, input, caller);
}

/** § 11(1)-(2). The user's orders are the member's, and stay. */
export function disableUser(state: State, input: UserInput) {
  if (input.user === OPERATOR.id) {
    return reject('NOT_PERMITTED', null, 'The operator cannot be disabled; rotate its token instead.');
  }
  const user = findUser(state, input.user);
  return user instanceof Rejection ? user : saveUser(state, { ...user, disabled: true });
}

export function enableUser(state: State, input: UserInput) {
  const user = findUser(state, input.user);
  return user instanceof Rejection ? user : saveUser(state, { ...user, disabled: false });
}

function checkMembership(state: State, { role, memberId }: User): Rejection | undefined {
  if (role === 'SUPERVISION' || role === 'SURVEILLANCE') {
    return memberId === null ? undefined : invalid(`A ${role} user belongs to the exchange, not to a member.`);
  }
  if (memberId === null) return invalid(`A ${role} user needs a member.`);
  const member = findMember(state, memberId);
  return member instanceof Rejection ? member : undefined;
}

function checkEmail(email: string | null): Rejection | undefined {
  if (email === null) return undefined;
  return (
    checkText('email', email, MAX_NAME_LENGTH) ??
    (/^[^\s@]+@[^\s@]+$/.test(email) ? undefined : invalid(`${quoted(email)} is not an e-mail address.`))
  );
}

export function saveUser(state: State, user: User) {
  state.tables.users.save(user);
  state.journal.record({ kind: 'UserChanged', user });
  return { user };
}

function saveCredential(state: State, user: User, { tokenExpiresAt }: Expiring, { secret }: Caller) {
  state.tables.credentials.save({
    userId: user.id,
    expiresAt: tokenExpiresAt ?? null,
    tokenHash: present(secret, "the token's hash"),
  });
  state.journal.record({ kind: 'TokenIssued', userId: user.id });
  return { user };
}
