import type { Optional } from '../exchange/input.ts';
import type { Party } from './execution.ts';

/** Who belongs together and who is apart, as supervision has declared it. */
export interface Relations {
  /** By member. */
  readonly groups: Map<string, string>;
  /** By user. */
  readonly desks: Map<string, string>;
}

export function isForClient({ account }: Party): boolean {
  return account === 'A1';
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

/** 0028a § 16(3): two users of one member who sit at different declared desks do not act knowingly. */
export function areIndependent({ desks }: Relations, userId: Optional<string>, otherUserId: Optional<string>): boolean {
  const [desk, otherDesk] = [desks.get(userId ?? ''), desks.get(otherUserId ?? '')];
  return desk !== undefined && otherDesk !== undefined && desk !== otherDesk;
}
