import type { Member } from '../../records/member.ts';
import type { PositionAccount } from '../../records/position.ts';
import { checkGate } from '../../risk/gate.ts';
import type { Intent } from '../../risk/intent.ts';
import { withoutFigures } from '../../risk/limit-holders.ts';
import type { State } from '../../state/state.ts';
import type { Rejection } from '../../values/rejection.ts';
import type { RegistrationTerms } from './terms.ts';

type Committing = Pick<Intent, 'member' | 'user' | 'side'> & { readonly account: PositionAccount };

function intentsOf(committing: Committing, { items, price }: RegistrationTerms): Intent[] {
  const { member, user, side, account } = committing;
  return items.map(({ market, quantity }) => ({
    member,
    user,
    tradingType: 'REGISTRATION',
    market,
    side,
    account,
    price,
    quantity,
    added: quantity,
  }));
}

/** § 28a(2), § 28b(3): the entry is within the member's limits. */
export function checkWithinLimits(
  state: State,
  committing: Committing,
  terms: RegistrationTerms,
): Rejection | undefined {
  const rejection = checkGate(state, 'REGISTRATION', intentsOf(committing, terms));
  return rejection && committing.user === null ? withoutFigures(rejection, committing.member.id) : rejection;
}

/** No guard that asks for the side or the account applies on these occasions. */
const ANY_SIDE = { user: null, side: 'BUY', account: 'P1' } as const;

/** A member that has been barred since it committed itself must not come to a trade by somebody else's entry. */
export function checkStillAble(state: State, memberId: string, terms: RegistrationTerms): Rejection | undefined {
  const member = state.tables.members.get(memberId);
  const rejection = member && checkGate(state, 'CONFIRMATION', intentsOf({ member, ...ANY_SIDE }, terms));
  return rejection && withoutFigures(rejection, memberId);
}

/** § 14(1), § 23(3): a halt, a kill switch or a deactivation also stops the entries that a member makes for others. */
export function checkUnrestricted(state: State, member: Member, terms: RegistrationTerms): Rejection | undefined {
  return checkGate(state, 'AGENCY', intentsOf({ member, ...ANY_SIDE }, terms));
}
