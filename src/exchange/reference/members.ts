import { mayTrade, type Member } from '../records/member.ts';
import type { User } from '../records/user.ts';
import type { State } from '../state/state.ts';
import { present } from '../values/invariant.ts';
import { notFound, reject, Rejection } from '../values/rejection.ts';

export function findMember(state: State, id: string): Member | Rejection {
  return state.tables.members.get(id) ?? notFound('member', id);
}

/** For a member that a record names. Members never leave memory. */
export function memberOf(state: State, id: string): Member {
  return present(state.tables.members.get(id), 'the member of a record');
}

/** A member that can be party to a trade. */
export function findTradingMember(state: State, id: string): Member | Rejection {
  const member = findMember(state, id);
  if (member instanceof Rejection || mayTrade(member)) return member;
  return reject('NOT_PERMITTED', '§ 4(1)', `${id} is ${member.roles.join(', ')}, and cannot be party to a trade.`);
}

export function findUser(state: State, id: string): User | Rejection {
  return state.tables.users.get(id) ?? notFound('user', id);
}
