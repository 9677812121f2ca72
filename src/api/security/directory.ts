import { EventEmitter } from 'node:events';
import { present } from '../../exchange/invariant.ts';
import type { Member } from '../../exchange/reference/members.ts';
import type { User } from '../../exchange/reference/users.ts';
import type { Rows } from '../../exchange/state/tables.ts';
import { hashToken } from './tokens.ts';

/** A user, as let in by one token. */
export interface Login {
  readonly user: User;
  readonly tokenHash: string;
}

/** The committed members, users and token hashes, so that letting a request in costs no round trip. */
export class Directory extends EventEmitter<{ changed: [] }> {
  readonly #members = new Map<string, Member>();
  readonly #users = new Map<string, User>();
  readonly #hashByUser = new Map<string, string>();
  readonly #userByHash = new Map<string, string>();

  update({ members, users, credentials }: Rows): void {
    for (const member of members ?? []) this.#members.set(member.id, member);
    for (const user of users ?? []) this.#users.set(user.id, user);
    for (const { userId, tokenHash } of credentials ?? []) {
      this.#userByHash.delete(this.#hashByUser.get(userId) ?? '');
      this.#userByHash.set(tokenHash, userId);
      this.#hashByUser.set(userId, tokenHash);
    }
    if (users ?? credentials) this.emit('changed');
  }

  /** Takes the value of an Authorization header. */
  authenticate(authorization: unknown): Login | undefined {
    const token = typeof authorization === 'string' ? /^Bearer +(\S+)$/i.exec(authorization)?.[1] : undefined;
    if (token === undefined) return undefined;
    const tokenHash = hashToken(token);
    const user = this.#users.get(this.#userByHash.get(tokenHash) ?? '');
    return user && !user.disabled ? { user, tokenHash } : undefined;
  }

  isValid({ user, tokenHash }: Login): boolean {
    return this.tokenHashOf(user.id) === tokenHash && !this.user(user.id).disabled;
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
