import { checkId, type Optional } from '../input.ts';
import { findMember } from '../reference/members.ts';
import { findUser } from '../reference/users.ts';
import { invalid, Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';

/** The members of one group have one beneficial owner. */
export interface Affiliation {
  readonly memberId: string;
  /** Null: it stands alone again. */
  readonly group: string | null;
}

/** 0028a § 16(3): a member has shown that users at different desks do not know of each other's orders. */
export interface DeskAssignment {
  readonly userId: string;
  readonly memberId: string;
  /** Null: no longer at a declared desk. */
  readonly desk: string | null;
}

export function setAffiliation(state: State, input: { readonly member: string; readonly group?: Optional<string> }) {
  const group = input.group ?? null;
  const member = checkName('group', group) ?? findMember(state, input.member);
  if (member instanceof Rejection) return member;

  const affiliation = { memberId: member.id, group };
  state.tables.affiliations.save(affiliation);
  state.journal.record({ kind: 'AffiliationSet', affiliation });
  return { affiliation };
}

export function assignDesk(state: State, input: { readonly user: string; readonly desk?: Optional<string> }) {
  const desk = input.desk ?? null;
  const user = checkName('desk', desk) ?? findUser(state, input.user);
  if (user instanceof Rejection) return user;
  if (user.memberId === null) return invalid(`The user ${user.id} belongs to no member, and so to no desk.`);

  const assignment = { userId: user.id, memberId: user.memberId, desk };
  state.tables.deskAssignments.save(assignment);
  state.journal.record({ kind: 'DeskAssigned', assignment });
  return { assignment };
}

function checkName(field: string, name: string | null): Rejection | undefined {
  return name === null ? undefined : checkId(field, name);
}
