import { OPERATOR, type Caller, type OidcIdentity, type User, type UserRole } from '../records/user.ts';
import { findMember, findUser } from '../reference/members.ts';
import type { State } from '../state/state.ts';
import { amended, checkId, checkText, MAX_NAME_LENGTH, type Optional } from '../values/input.ts';
import { present } from '../values/invariant.ts';
import { invalid, quoted, reject, Rejection } from '../values/rejection.ts';
import type { Instant } from '../values/time.ts';

/** OpenID Connect Core, section 2. */
const MAX_SUBJECT_LENGTH = 255;

interface Expiring {
  readonly tokenExpiresAt?: Optional<Instant>;
}

export interface CreateUserInput extends Expiring {
  readonly id: string;
  readonly role: UserRole;
  readonly member?: Optional<string>;
  readonly email?: Optional<string>;
  readonly oidcIdentity?: Optional<OidcIdentity>;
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
    oidcIdentity: input.oidcIdentity ?? null,
  };
  const rejection =
    checkId('id', id) ??
    checkMembership(state, user) ??
    checkEmail(user.email) ??
    checkIdentity(user) ??
    checkUnambiguous(state, user);
  if (rejection) return rejection;

  saveUser(state, user);
  return saveCredential(state, user, input, caller);
}

interface UserInput {
  readonly user: string;
}

export function amendUser(state: State, input: UserInput & Pick<CreateUserInput, 'oidcIdentity'>) {
  const current = findUser(state, input.user);
  if (current instanceof Rejection) return current;
  const user = { ...current, oidcIdentity: amended(input.oidcIdentity, current.oidcIdentity) };
  return checkIdentity(user) ?? checkUnambiguous(state, user) ?? saveUser(state, user);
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

function checkIdentity({ id, oidcIdentity }: User): Rejection | undefined {
  if (oidcIdentity === null) return undefined;
  if (id === OPERATOR.id) {
    return reject('NOT_PERMITTED', null, 'The operator cannot be disabled, so no identity provider may speak for it.');
  }
  const { issuer, subject } = oidcIdentity;
  return checkText('issuer', issuer, MAX_NAME_LENGTH) ?? checkText('subject', subject, MAX_SUBJECT_LENGTH);
}

/** A subject that no user has is read as a user's id, so it must not be one user's subject and another's id. */
function checkUnambiguous(state: State, { id, oidcIdentity: own }: User): Rejection | undefined {
  for (const { id: otherId, oidcIdentity: other } of state.tables.users.values()) {
    if (otherId === id) continue;
    if (other?.subject === id) return invalid(`${quoted(id)} is the subject of the user ${otherId}.`);
    if (own === null) continue;
    if (own.subject === otherId) return invalid(`subject is ${quoted(otherId)}, which is another user's id.`);
    if (own.subject === other?.subject && own.issuer === other.issuer) {
      return invalid(`subject is ${quoted(own.subject)}, which the user ${otherId} has already.`);
    }
  }
  return undefined;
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

/** § 13(2): someone who is no trader may be named to instruct the exchange in primary auctions. */
export function setRepresentative(state: State, input: { readonly user: string; readonly representative: boolean }) {
  const user = findUser(state, input.user);
  if (user instanceof Rejection) return user;
  if (user.memberId === null || user.role === 'ALGO')
    return reject('NOT_PERMITTED', '§ 13(2)', `${user.id} is no person of a member.`);
  return saveUser(state, { ...user, isRepresentative: input.representative });
}
