import type { DecimalText } from '../values/money.ts';
import type { Day } from '../values/time.ts';

/** § 23(2)-(3), § 32(1): each holds its own limits for a member, and the lowest binds. */
export type LimitHolder = 'EXCHANGE' | 'CLEARING_MEMBER' | 'MEMBER' | 'CLEARING_HOUSE';

export type TradingType = 'ORDER_BOOK' | 'REGISTRATION';

export const HOLDER_NAMES: Readonly<Record<LimitHolder, string>> = {
  EXCHANGE: 'the exchange',
  CLEARING_MEMBER: 'the clearing member',
  MEMBER: 'the member',
  CLEARING_HOUSE: 'the clearing house',
};

export type CashLimitScope = 'DERIVATIVES' | 'GAS_SPOT' | 'AUCTIONS';

/** § 23(4)(b). */
export interface CashLimit {
  readonly id: string;
  readonly holder: LimitHolder;
  readonly memberId: string;
  /** § 39(1): the one trader that it binds. Null: the member as a whole. */
  readonly userId: string | null;
  readonly scope: CashLimitScope;
  readonly amount: DecimalText | null;
}

/** § 23(1): the most contracts in one order or entry. */
export interface OrderLimit {
  readonly id: string;
  readonly holder: LimitHolder;
  /** Null: the exchange's limit for all members. */
  readonly memberId: string | null;
  readonly productGroup: string;
  /** 0028a § 38(2)(a), 2013 § 35(2). Null: the whole group. */
  readonly productId: string | null;
  readonly tradingType: TradingType;
  readonly timeSpreads: boolean;
  readonly userGroup: string | null;
  readonly maxQuantity: number | null;
}

/** § 23(2): for one trader and product, it takes the place of the member's own limits. */
export interface OrderLimitException {
  readonly id: string;
  readonly memberId: string;
  readonly userId: string;
  readonly productId: string;
  readonly tradingType: TradingType;
  readonly maxQuantity: number | null;
}

/** What § 23(4)(a) counts by. */
export interface VolumeKey {
  readonly memberId: string;
  readonly productId: string;
  readonly tradingType: TradingType;
}

/** § 23(3): with a user, only what that trader has done is counted. */
export interface Tally extends VolumeKey {
  readonly userId?: string | null;
}

/** § 23(4)(a): the largest net position that a member may trade in a product in one day. */
export interface PositionLimit extends VolumeKey {
  readonly id: string;
  readonly holder: LimitHolder;
  /** § 23(3): the one trader that it binds. Null: the member as a whole. */
  readonly userId: string | null;
  readonly maxQuantity: number | null;
}

export interface Volume {
  readonly bought: number;
  readonly sold: number;
}

export interface DailyVolume extends VolumeKey, Volume {
  readonly date: Day;
  /** § 23(3): the part of each of the member's users, in the order of their first trades. */
  readonly byTrader: readonly (Volume & { readonly userId: string })[];
}

/** § 32(1): a member's purchases less its sales of spot gas, since the present settlement day began. */
export interface GasBalance {
  readonly memberId: string;
  readonly since: Day;
  readonly netPurchases: DecimalText;
}

export interface ProductAccess {
  readonly memberId: string;
  readonly productId: string;
  readonly active: boolean;
}

/** Each holder has a switch of its own, and cannot release another's. */
export interface KillSwitch {
  readonly id: string;
  readonly memberId: string;
  readonly holder: LimitHolder;
  readonly engaged: boolean;
}

/** § 39(2): what a member has taken up of one trade of a sealed auction on one day, and still holds. */
export interface TakenAllocation {
  readonly date: Day;
  readonly tradeId: number;
  readonly memberId: string;
  /** § 39(1): the traders whose limits it uses. */
  readonly userIds: readonly string[];
  readonly value: DecimalText;
}
