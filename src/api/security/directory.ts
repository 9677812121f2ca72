import { EventEmitter } from 'node:events';
import type { Member } from '../../exchange/records/member.ts';
import { OPERATOR, type Credential, type OidcIdentity, type User } from '../../exchange/records/user.ts';
import type { Rows } from '../../exchange/state/tables.ts';
import { present } from '../../exchange/values/invariant.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { hashToken } from './tokens.ts';

/** A user, as let in by one token. */
export interface Login {
  readonly user: User;
  /** Null for a token of an identity provider. */
  readonly tokenHash: string | null;
  /** Whom such a token names. */
  readonly identity?: OidcIdentity;
  readonly expiresAt: Instant | null;
}

/** The committed members, users and token hashes, so that letting a request in costs no round trip. */
export class Directory extends EventEmitter<{ changed: [] }> {
  readonly #members = new Map<string, Member>();
  readonly #clearerIds = new Set<string>();
  readonly #users = new Map<string, User>();
  readonly #userByIdentity = new Map<string, User>();
  readonly #hashByUser = new Map<string, string>();
  readonly #credentialByHash = new Map<string, Credential>();
  /** Each state of a user that this history has had. */
  #known = new WeakSet<User>();

  /** History has changed. The ids of its users and members may be given to others. */
  forget(): void {
    for (const map of [this.#members, this.#users, this.#userByIdentity, this.#hashByUser, this.#credentialByHash])
      map.clear();
    this.#clearerIds.clear();
    this.#known = new WeakSet();
  }

  /** False for a user who was let in before history changed, whoever has that id today. */
  knows(user: User): boolean {
    return this.#known.has(user);
  }

  update({ members, users, credentials }: Rows): void {
    for (const member of members ?? []) this.#setMember(member);
    for (const user of users ?? []) this.#setUser(user);
    for (const credential of credentials ?? []) {
      this.#credentialByHash.delete(this.tokenHashOf(credential.userId) ?? '');
      this.#credentialByHash.set(credential.tokenHash, credential);
      this.#hashByUser.set(credential.userId, credential.tokenHash);
    }
    if (users ?? credentials) this.emit('changed');
  }

  loginByToken(token: string): Login | undefined {
    const credential = this.#credentialByHash.get(hashToken(token));
    const user = credential && this.#users.get(credential.userId);
    return user && this.#ifValid({ user, tokenHash: credential.tokenHash, expiresAt: credential.expiresAt });
  }

  loginByIdentity(identity: OidcIdentity, expiresAt: Instant): Login | undefined {
    const user = this.#userKnownAs(identity);
    return user && this.#ifValid({ user, tokenHash: null, identity, expiresAt });
  }

  /** A token expires by the real clock, whatever the venue's says. */
  isValid({ user, tokenHash, identity, expiresAt }: Login): boolean {
    if (!this.knows(user)) return false;
    const isCurrent = identity ? this.#userKnownAs(identity)?.id === user.id : this.tokenHashOf(user.id) === tokenHash;
    return isCurrent && !this.user(user.id).disabled && (expiresAt === null || Date.now() < expiresAt);
  }

  tokenHashOf(userId: string): string | undefined {
    return this.#hashByUser.get(userId);
  }

  findMember(id: string): Member | undefined {
    return this.#members.get(id);
  }

  member(id: string): Member {
    return present(this.findMember(id), 'a member that a record names');
  }

  isOrWasClearer(memberId: string): boolean {
    return this.#clearerIds.has(memberId);
  }

  findUser(id: string): User | undefined {
    return this.#users.get(id);
  }

  user(id: string): User {
    return present(this.findUser(id), 'a user that a record names');
  }

  #ifValid(login: Login): Login | undefined {
    return this.isValid(login) ? login : undefined;
  }

  #setMember(member: Member): void {
    this.#members.set(member.id, member);
    if (member.roles.includes('CLEARING_MEMBER')) this.#clearerIds.add(member.id);
    for (const { clearingMemberId } of member.formerClearing ?? [])
      if (clearingMemberId !== null) this.#clearerIds.add(clearingMemberId);
  }

  #setUser(user: User): void {
    const former = this.#users.get(user.id)?.oidcIdentity;
    // One update may move an identity between two users, and name them in either order.
    if (former && this.#userByIdentity.get(keyOf(former))?.id === user.id) this.#userByIdentity.delete(keyOf(former));
    if (user.oidcIdentity) this.#userByIdentity.set(keyOf(user.oidcIdentity), user);
    this.#users.set(user.id, user);
    this.#known.add(user);
  }

  /** A user that has an identity answers to that alone. Any other answers to a subject that is its id. */
  #userKnownAs(identity: OidcIdentity): User | undefined {
    const namesake = this.#users.get(identity.subject);
    // The operator cannot be disabled, so whoever gets that name from a provider could never be shut out.
    const answersToId = namesake?.oidcIdentity === null && namesake.id !== OPERATOR.id;
    return this.#userByIdentity.get(keyOf(identity)) ?? (answersToId ? namesake : undefined);
  }
}

function keyOf({ issuer, subject }: OidcIdentity): string {
  return JSON.stringify([issuer, subject]);
}
