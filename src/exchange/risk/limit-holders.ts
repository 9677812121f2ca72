import type { LimitHolder } from '../records/limits.ts';
import type { Member } from '../records/member.ts';
import { auctionRulesOf } from '../releases/auction-procedures.ts';
import type { Table } from '../state/table.ts';
import { reject, type Rejection } from '../values/rejection.ts';
import type { Intent } from './intent.ts';

/** Those that bind. Once a member clears for itself, nobody is left who could lift a clearing member's, and so for a clearing house. */
export function heldFor<T extends { readonly holder: LimitHolder }>(table: Table<T>, member: Member): T[] {
  const hasHolder = ({ holder }: T): boolean =>
    (holder !== 'CLEARING_MEMBER' || member.clearingMemberId !== null) &&
    (holder !== 'CLEARING_HOUSE' || member.clearingHouseId !== null);
  return table.group(member.id).filter((record) => table.isOpen(record) && hasHolder(record));
}

/** The lowest of these limits that `amount` exceeds. */
export function lowestExceeded<T extends { readonly id: string; readonly maxQuantity: number | null }>(
  limits: readonly T[],
  amount: number,
): T | undefined {
  return limits
    .filter(({ maxQuantity }) => maxQuantity !== null && amount > maxQuantity)
    .sort((a, b) => (a.maxQuantity ?? 0) - (b.maxQuantity ?? 0) || (a.id < b.id ? -1 : 1))[0];
}

/**
 * A member's limits, their use and its restrictions are its own affair. So this does not say whose they are, nor
 * whether supervision has halted it or somebody has engaged its kill switch.
 */
export function withoutFigures({ code, rule }: Rejection): Rejection {
  const isBarred = code === 'NOT_PERMITTED' && (rule === '§ 14(1)' || rule === '§ 23(3)');
  return reject(code, isBarred ? null : rule, 'The limits or restrictions of a party do not allow this trade.');
}

/** 2013 § 35(1), and 0028a § 49(5) for bids. A bid that keeps its rank has only become smaller, and is no new order. */
export function hasPreTradeLimits({ tradingType, market, bidding }: Intent): boolean {
  if (bidding) return auctionRulesOf(bidding.auction).limits === 'PRE_TRADE' && bidding.bid.rank !== bidding.old?.rank;
  return tradingType !== 'ORDER_BOOK' || market.rules.preTradeLimits !== 'NONE';
}
