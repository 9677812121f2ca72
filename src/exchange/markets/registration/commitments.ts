import type { Authority } from '../../records/mandate.ts';
import type { Member } from '../../records/member.ts';
import type { Commitment } from '../../records/registration.ts';
import { memberOf } from '../../reference/members.ts';
import { checkGate } from '../../risk/gate.ts';
import type { Intent } from '../../risk/intent.ts';
import { withoutFigures } from '../../risk/limit-holders.ts';
import type { State } from '../../state/state.ts';
import type { Rejection } from '../../values/rejection.ts';
import type { Side } from '../../values/side.ts';
import type { RegistrationTerms } from './terms.ts';

type Acting = Pick<Intent, 'member' | 'user' | 'responsibleTraderId'>;
type Committing = Acting & Pick<Intent, 'side' | 'account' | 'authority' | 'traderId'>;

function intentsOf(committing: Committing, { items, price }: RegistrationTerms): Intent[] {
  return items.map(({ market, quantity }) => ({
    ...committing,
    tradingType: 'REGISTRATION',
    market,
    price,
    quantity,
    added: quantity,
    registered: items,
  }));
}

/** § 28a(2), § 28b(3): the entry is within the member's limits. */
export function checkWithinLimits(
  state: State,
  committing: Committing,
  terms: RegistrationTerms,
): Rejection | undefined {
  const rejection = checkGate(state, 'REGISTRATION', intentsOf(committing, terms));
  return rejection && committing.user === null ? withoutFigures(rejection) : rejection;
}

/** A side is asked again when its trade comes about, and so is whoever acted for it. It is counted already. */
export function checkStillAble(
  state: State,
  { memberId, booking, side, traderId = null }: Commitment & { readonly side: Side },
  authority: Authority | undefined,
  terms: RegistrationTerms,
): Rejection | undefined {
  const committed = {
    member: memberOf(state, memberId),
    user: null,
    traderId,
    side,
    account: booking.account,
    authority,
  };
  const intents = intentsOf(committed, terms).map((intent) => ({ ...intent, added: 0 }));
  const rejection = checkGate(state, 'CONFIRMATION', intents);
  if (rejection) return withoutFigures(rejection);
  return authority && checkAgentStillAble(state, memberOf(state, authority.agentId), terms);
}

export function checkAgentStillAble(state: State, member: Member, terms: RegistrationTerms): Rejection | undefined {
  const rejection = checkAgent(state, { member, user: null }, terms);
  return rejection && withoutFigures(rejection);
}

/** § 14(1), § 23(3): a halt, a kill switch or a deactivation also stops the entries that a member makes for others. */
export function checkAgent(state: State, agent: Acting, terms: RegistrationTerms): Rejection | undefined {
  // No guard that asks for the side or the account applies on this occasion.
  return checkGate(state, 'AGENCY', intentsOf({ ...agent, side: 'BUY', account: 'P1' }, terms));
}
