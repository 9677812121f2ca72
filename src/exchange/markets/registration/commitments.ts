import type { Member } from '../../records/member.ts';
import type { PositionAccount } from '../../records/position.ts';
import { checkAdmission, checkCommitment } from '../../risk/gate.ts';
import type { Intent } from '../../risk/intent.ts';
import { withoutFigures } from '../../risk/limit-holders.ts';
import { checkRestrictions } from '../../risk/restrictions.ts';
import type { State } from '../../state/state.ts';
import { total } from '../../values/integers.ts';
import type { Rejection } from '../../values/rejection.ts';
import type { MarketItem, RegistrationTerms } from './terms.ts';

type Committing = Pick<Intent, 'member' | 'user' | 'side'> & { readonly account: PositionAccount };

/** § 28a(2), § 28b(3): the entry is within the member's limits. */
export function checkWithinLimits(
  state: State,
  { member, user, side, account }: Committing,
  { items, price }: RegistrationTerms,
): Rejection | undefined {
  const check = ({ market, quantity }: MarketItem): Rejection | undefined => {
    const inProduct = total(items, (item) => (item.market.product.id === market.product.id ? item.quantity : 0));
    const intent = {
      member,
      user,
      tradingType: 'REGISTRATION',
      market,
      side,
      price,
      quantity,
      added: quantity,
    } as const;
    return checkCommitment(state, { ...intent, alongside: inProduct - quantity }, account);
  };
  const rejection = checkAdmission(member) ?? items.map(check).find(Boolean);
  return rejection && user === null ? withoutFigures(rejection, member.id) : rejection;
}

/** A member that has been barred since it committed itself must not come to a trade by somebody else's entry. */
export function checkStillAble(state: State, memberId: string, terms: RegistrationTerms): Rejection | undefined {
  const member = state.tables.members.get(memberId);
  const rejection = member && (checkAdmission(member) ?? checkUnrestricted(state, member, terms));
  return rejection && withoutFigures(rejection, memberId);
}

/** § 14(1), § 23(3): a halt, a kill switch or a deactivation also stops the entries that a member makes for others. */
export function checkUnrestricted(state: State, member: Member, { items }: RegistrationTerms): Rejection | undefined {
  return items.map(({ market }) => checkRestrictions(state, member, market)).find(Boolean);
}
