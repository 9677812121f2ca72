import {
  amendThresholds,
  checkThresholds,
  type ProductThresholds,
  type ThresholdInput,
} from '../records/thresholds.ts';
import { findMember, findUser } from '../reference/members.ts';
import { findProduct } from '../reference/products.ts';
import type { State } from '../state/state.ts';
import { checkId, type Optional } from '../values/input.ts';
import { invalid, Rejection } from '../values/rejection.ts';

export function setAffiliation(state: State, input: { readonly member: string; readonly group?: Optional<string> }) {
  const group = input.group ?? null;
  const member = checkId('group', group) ?? findMember(state, input.member);
  if (member instanceof Rejection) return member;

  const affiliation = { memberId: member.id, group };
  state.tables.affiliations.save(affiliation);
  state.journal.record({ kind: 'AffiliationSet', affiliation });
  return { affiliation };
}

export function assignDesk(state: State, input: { readonly user: string; readonly desk?: Optional<string> }) {
  const desk = input.desk ?? null;
  const user = checkId('desk', desk) ?? findUser(state, input.user);
  if (user instanceof Rejection) return user;
  if (user.memberId === null) return invalid(`The user ${user.id} belongs to no member, and so to no desk.`);

  const assignment = { userId: user.id, memberId: user.memberId, desk };
  state.tables.deskAssignments.save(assignment);
  state.journal.record({ kind: 'DeskAssigned', assignment });
  return { assignment };
}

/** They hold from this place in the journal on. Those that are not named stay as they are. */
export function setThresholds(
  state: State,
  input: { readonly product: string; readonly thresholds: readonly ThresholdInput[] },
) {
  const product = checkThresholds(input.thresholds) ?? findProduct(state, input.product);
  if (product instanceof Rejection) return product;

  const values = amendThresholds(state.tables.thresholds.get(product.id)?.values ?? {}, input.thresholds);
  const thresholds: ProductThresholds = { productId: product.id, values };
  state.tables.thresholds.save(thresholds);
  state.journal.record({ kind: 'ThresholdsSet', thresholds });
  return { thresholds };
}
