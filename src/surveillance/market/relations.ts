import type { Optional } from '../../exchange/values/input.ts';
import { keyOf } from '../../exchange/values/keys.ts';
import type { Side } from '../../exchange/values/side.ts';
import type { Party } from './execution.ts';

/** Who belongs together and who is apart, as supervision has declared it. */
export interface Relations {
  /** By member. */
  readonly groups: Map<string, string>;
  /** By user. */
  readonly desks: Map<string, string>;
}

type Owned = Pick<Party, 'memberId' | 'account' | 'client'>;

export function isForClient({ account }: Owned): boolean {
  return account === 'A1';
}

/** A key for what one owner does on one side: the member itself, or one of its clients, each of whom decides alone. */
export function ownerOn(side: Side, owned: Owned): string {
  return isForClient(owned) ? keyOf(owned.memberId, side, owned.client ?? '') : keyOf(owned.memberId, side);
}

/** 0028a § 16(2): one member, for its own account on both sides or for one customer on both. */
export function isSameOwner(one: Party, other: Party): boolean {
  if (one.memberId !== other.memberId || isForClient(one) !== isForClient(other)) return false;
  return !isForClient(one) || one.client === other.client;
}

/** Two members of one group, each for its own account. */
export function areAffiliated({ groups }: Relations, one: Party, other: Party): boolean {
  if (one.memberId === other.memberId || isForClient(one) || isForClient(other)) return false;
  return groups.has(one.memberId) && groups.get(one.memberId) === groups.get(other.memberId);
}

/** A key that a member shares with its affiliates, and with nobody else. */
export function groupKeyOf({ groups }: Relations, memberId: string): string {
  const group = groups.get(memberId);
  return group === undefined ? keyOf('member', memberId) : keyOf('group', group);
}

/** 0028a § 16(3): two users of one member who sit at different declared desks do not act knowingly. */
export function areIndependent({ desks }: Relations, userId: Optional<string>, otherUserId: Optional<string>): boolean {
  const [desk, otherDesk] = [desks.get(userId ?? ''), desks.get(otherUserId ?? '')];
  return desk !== undefined && otherDesk !== undefined && desk !== otherDesk;
}
