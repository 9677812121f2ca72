import type { Authority, MandateKind } from '../records/mandate.ts';
import type { Member, MemberRole } from '../records/member.ts';
import { memberOf } from '../reference/members.ts';
import type { State } from '../state/state.ts';
import { keyOf } from '../values/keys.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { checkAdmission } from './restrictions.ts';

const BROKER_ROLES: readonly MemberRole[] = ['TRADING_BROKER', 'NON_TRADING_BROKER'];

export function checkBroker({ id, roles }: Member): Rejection | undefined {
  if (roles.some((role) => BROKER_ROLES.includes(role))) return undefined;
  return reject('NOT_PERMITTED', '§ 28e(3)', `${id} is not admitted as a broker.`);
}

export function checkTradingBroker({ id, roles }: Member): Rejection | undefined {
  if (roles.includes('TRADING_BROKER')) return undefined;
  return reject('NOT_PERMITTED', '§ 28e(2)', `${id} is no trading broker, and cannot hold a position to give up.`);
}

export function checkMandate(
  state: State,
  kind: MandateKind,
  memberId: string,
  agentId: string,
): Rejection | undefined {
  if (state.tables.mandates.get(keyOf(kind, memberId, agentId))?.authorized) return undefined;
  return reject(
    'NOT_PERMITTED',
    kind === 'BROKER' ? '§ 28e(3)' : '§ 28a(3)',
    `${memberId} has given ${agentId} no mandate.`,
  );
}

/** § 28a(3), § 28e(1)-(3): the agent has its role and its mandate, from a member that may trade. */
export function checkAuthority(state: State, authority: Authority | undefined): Rejection | undefined {
  if (authority === undefined) return undefined;
  const { kind, memberId, agentId } = authority;
  const agent = memberOf(state, agentId);
  return (
    (kind === 'BROKER' ? checkBroker(agent) : undefined) ??
    (kind === 'GIVE_UP' ? checkTradingBroker(agent) : undefined) ??
    checkMandate(state, kind === 'CLIENT' ? kind : 'BROKER', memberId, agentId) ??
    checkAdmission(memberOf(state, memberId))
  );
}
