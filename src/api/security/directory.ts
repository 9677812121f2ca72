import { EventEmitter } from 'node:events';
import type { Instant } from '../../exchange/calendar/time.ts';
import { present } from '../../exchange/invariant.ts';
import type { Member } from '../../exchange/reference/members.ts';
import type { Credential, User } from '../../exchange/reference/users.ts';
import type { Rows } from '../../exchange/state/tables.ts';
import { hashToken } from './tokens.ts';

/** A user, as let in by one token. */
export interface Login {
  readonly user: User;
  /** Null for a token of an identity provider. */
  readonly tokenHash: string | null;
  readonly expiresAt: Instant | null;
}

/** The committed members, users and token hashes, so that letting a request in costs no round trip. */
export class Directory extends EventEmitter<{ changed: [] }> {
  readonly #members = new Map<string, Member>();
  readonly #users = new Map<string, User>();
  readonly #hashByUser = new Map<string, string>();
  readonly #credentialByHash = new Map<string, Credential>();

  update({ members, users, credentials }: Rows): void {
    for (const member of members ?? []) this.#members.set(member.id, member);
    for (const user of users ?? []) this.#users.set(user.id, user);
    for (const credential of credentials ?? []) {
      this.#credentialByHash.delete(this.tokenHashOf(credential.userId) ?? '');
      this.#credentialByHash.set(credential.tokenHash, credential);
      this.#hashByUser.set(credential.userId, credential.tokenHash);
    }
    if (users ?? credentials) this.emit('changed');
  }

  loginByToken(token: string): Login | undefined {
    const credential = this.#credentialByHash.get(hashToken(token));
    return credential && this.login(credential);
  }

  login({ userId, tokenHash, expiresAt }: Omit<Login, 'user'> & { readonly userId: string }): Login | undefined {
    const user = this.#users.get(userId);
    const login = user && { user, tokenHash, expiresAt };
    return login && this.isValid(login) ? login : undefined;
  }

  /** A token expires by the real clock, whatever the venue's says. */
  isValid({ user, tokenHash, expiresAt }: Login): boolean {
    const isCurrent = tokenHash === null || this.tokenHashOf(user.id) === tokenHash;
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

  findUser(id: string): User | undefined {
    return this.#users.get(id);
  }

  user(id: string): User {
    return present(this.findUser(id), 'a user that a record names');
  }
}
