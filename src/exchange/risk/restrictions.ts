import type { Market } from '../book/market.ts';
import { HOLDER_NAMES } from '../records/limits.ts';
import { isAdmittedTo, mayTrade, type Member } from '../records/member.ts';
import { isMemberHalted } from '../reference/halts.ts';
import type { State } from '../state/state.ts';
import { sortedById } from '../values/keys.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import { heldFor } from './limit-holders.ts';

export function checkAdmission(member: Member): Rejection | undefined {
  if (mayTrade(member)) return undefined;
  return reject('NOT_PERMITTED', '§ 12(2)', `${member.id} is ${member.roles.join(', ')}, and not admitted to trading.`);
}

/** 2013 § 20(6), § 33(1): a combined order against a partner exchange's book is for members of both. */
export function checkExchanges(member: Member, { legs }: Market): Rejection | undefined {
  const leg = legs.find(({ market }) => !isAdmittedTo(member, market.product.partnerExchange));
  if (leg === undefined) return undefined;
  const exchange = leg.market.product.partnerExchange ?? 'this exchange';
  return reject(
    'NOT_PERMITTED',
    '2013 § 33(1)',
    `${member.id} is not admitted to ${exchange}, which lists ${leg.market.id}.`,
  );
}

export function checkNotHalted({ id, phase }: Market): Rejection | undefined {
  return phase === 'HALTED' ? reject('WRONG_PHASE', '§ 14(1)', `${id} is halted.`) : undefined;
}

/** Whether anybody has barred the member from trading, in all products or in this one. */
export function checkRestrictions(state: State, member: Member, { legs }: Market): Rejection | undefined {
  const { id } = member;
  if (isMemberHalted(state, id)) return reject('NOT_PERMITTED', '§ 14(1)', `Supervision has halted ${id}.`);
  const [killSwitch] = sortedById(heldFor(state.tables.killSwitches, member));
  if (killSwitch) {
    return reject(
      'NOT_PERMITTED',
      '§ 23(3)',
      `The kill switch of ${HOLDER_NAMES[killSwitch.holder]} is engaged for ${id}.`,
    );
  }
  const access = state.tables.productAccess.group(id);
  const barred = legs.find(({ market }) =>
    access.some(({ productId, active }) => !active && productId === market.product.id),
  );
  return (
    barred &&
    reject(
      'PRODUCT_DEACTIVATED',
      '§ 23(3)',
      `The clearing member has deactivated ${barred.market.product.id} for ${id}.`,
    )
  );
}
