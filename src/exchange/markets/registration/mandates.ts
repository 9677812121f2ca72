import { POLICY_ID, type Mandate, type MandateKind } from '../../records/mandate.ts';
import type { Member } from '../../records/member.ts';
import type { Caller } from '../../records/user.ts';
import { findMember } from '../../reference/members.ts';
import { BACK_OFFICE_ROLES, findTrader, type OnBehalf, type Trader } from '../../reference/traders.ts';
import { releaseOf } from '../../releases/releases.ts';
import { checkBroker } from '../../risk/authority.ts';
import { checkAdmission } from '../../risk/restrictions.ts';
import type { State } from '../../state/state.ts';
import type { Optional } from '../../values/input.ts';
import { keyOf } from '../../values/keys.ts';
import { invalid, reject, Rejection } from '../../values/rejection.ts';
import type { RegistrationTerms } from './terms.ts';

/** 0067a § 28e(3) keeps gas derivatives from trading brokers. Release 0072a has dropped that exception. */
export function checkBrokerable({ roles }: Member, { items }: RegistrationTerms): Rejection | undefined {
  const gas = items.find(
    ({ market: { product } }) =>
      releaseOf(product).barsTradingBrokersFromGasDerivatives &&
      product.commodity === 'NATURAL_GAS' &&
      product.kind !== 'SPOT',
  );
  if (gas === undefined || !roles.includes('TRADING_BROKER')) return undefined;
  return reject(
    'NOT_PERMITTED',
    '0067a § 28e(3)',
    `${gas.market.id} is a gas derivative, which a trading broker cannot enter for others.`,
  );
}

export interface AuthorizeBrokerInput extends OnBehalf {
  readonly broker: string;
  readonly authorized?: Optional<boolean>;
  readonly autoConfirm?: Optional<boolean>;
}

export function authorizeBroker(state: State, input: AuthorizeBrokerInput, caller: Caller) {
  const mandate = readMandate(state, 'BROKER', input.broker, input, caller);
  if (mandate instanceof Rejection) return mandate;
  const autoConfirm = input.autoConfirm ?? true;
  if (mandate.authorized && !autoConfirm && isAutoConfirmMandatory(state)) {
    return reject('NOT_PERMITTED', '§ 28f(4)', 'The exchange does not permit turning auto-confirmation off.');
  }
  return saveMandate(state, { ...mandate, autoConfirm });
}

export function authorizeClient(
  state: State,
  input: OnBehalf & { readonly client: string; readonly authorized?: Optional<boolean> },
  caller: Caller,
) {
  const mandate = readMandate(state, 'CLIENT', input.client, input, caller);
  return mandate instanceof Rejection ? mandate : saveMandate(state, mandate);
}

/** § 28f(4): while it is mandatory, it also overrides those who have turned it off. */
export function setAutoConfirmPolicy(state: State, { mandatory }: { readonly mandatory: boolean }) {
  state.tables.policies.save({ id: POLICY_ID, autoConfirmMandatory: mandatory });
  return {};
}

function readMandate(
  state: State,
  kind: MandateKind,
  agentId: string,
  input: OnBehalf & { readonly authorized?: Optional<boolean> },
  caller: Caller,
): Mandate | Rejection {
  const trader = findTrader(state, input, caller, BACK_OFFICE_ROLES);
  if (trader instanceof Rejection) return trader;
  const memberId = trader.member.id;
  const agent = checkAdmission(trader.member) ?? findMember(state, agentId);
  if (agent instanceof Rejection) return agent;
  const authorized = input.authorized ?? true;
  if (agent.id === memberId) return invalid('A member needs no mandate from itself.');
  const rejection = kind === 'BROKER' && authorized ? checkBroker(agent) : undefined;
  if (rejection) return rejection;
  return { id: keyOf(kind, memberId, agentId), kind, memberId, agentId, authorized, autoConfirm: false };
}

function saveMandate(state: State, mandate: Mandate) {
  state.tables.mandates.save(mandate);
  return { mandate };
}

/** § 28f(3): an entry by an STP system, or by the exchange on a broker's instruction. */
export function isStraightThrough({ user, enteredBy }: Trader): boolean {
  return user.role === 'STP' || enteredBy !== null;
}

export function autoConfirms(state: State, memberId: string, brokerId: string): boolean {
  const mandate = state.tables.mandates.get(keyOf('BROKER', memberId, brokerId));
  return mandate?.authorized === true && (mandate.autoConfirm || isAutoConfirmMandatory(state));
}

function isAutoConfirmMandatory(state: State): boolean {
  return state.tables.policies.get(POLICY_ID)?.autoConfirmMandatory ?? false;
}
