import type { Market } from '../book/market.ts';
import { SIDES, type Side } from '../book/order.ts';
import { checkRestrictions } from '../limits/restrictions.ts';
import { total } from '../numbers/integers.ts';
import type { PositionAccount } from '../positions/position.ts';
import type { Member } from '../reference/members.ts';
import type { User } from '../reference/users.ts';
import { reject, type Rejection } from '../rejection.ts';
import type { State } from '../state/state.ts';
import { checkAdmission, checkCommitment } from '../trading/entry-checks.ts';
import type { Registration } from './registration.ts';
import type { MarketItem, Terms } from './terms.ts';

export interface Committing {
  readonly member: Member;
  /** Null where a broker or a client commits the member. */
  readonly user: User | null;
  readonly side: Side;
  readonly account: PositionAccount;
}

/** § 28a(2), § 28b(3): the entry is within the member's limits. */
export function checkWithinLimits(
  state: State,
  { member, user, side, account }: Committing,
  { items, price }: Terms,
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
export function checkStillAble(state: State, memberId: string, terms: Terms): Rejection | undefined {
  const member = state.tables.members.get(memberId);
  const rejection = member && (checkAdmission(member) ?? checkNotBarred(state, member, terms));
  return rejection && withoutFigures(rejection, memberId);
}

/** § 14(1), § 23(3): a halt, a kill switch or a deactivation also stops the entries that a member makes for others. */
export function checkNotBarred(state: State, member: Member, { items }: Terms): Rejection | undefined {
  return items.map(({ market }) => checkRestrictions(state, member, market)).find(Boolean);
}

/** A member's limits and their use are its own affair. */
export function withoutFigures({ code, rule }: Rejection, whose: string): Rejection {
  return reject(code, rule, `The limits or restrictions of ${whose} do not allow this trade.`);
}

/** § 23(4): what a member has committed itself to in offers and volume auctions that are still open. */
export function committedContracts(
  state: State,
  memberId: string,
  side: Side,
  counts: (market: Market) => boolean,
): number {
  const isBound = ({ status, sides }: Registration): boolean =>
    status === 'PENDING' && sides[side].commitment?.memberId === memberId;
  const offers = state.tables.registrations.values().filter(isBound);
  const bids = state.tables.volumeBids
    .values()
    .filter((bid) => bid.status === 'OPEN' && bid.memberId === memberId && bid.side === side);
  return total([...offers.flatMap(({ items }) => items), ...bids], ({ instrumentId, quantity }) => {
    const market = state.markets.get(instrumentId);
    return market && counts(market) ? quantity : 0;
  });
}

export function awaitedSides({ sides }: Registration): Side[] {
  return SIDES.filter((side) => sides[side].commitment === null);
}
