export type MemberRole =
  | 'PARTICIPANT'
  | 'CLEARING_MEMBER'
  | 'CLEARING_HOUSE'
  | 'MARKET_MAKER'
  | 'TRADING_BROKER'
  | 'NON_TRADING_BROKER'
  | 'AUCTION_BIDDER'
  | 'AUCTIONEER'
  | 'SYSTEM_OPERATOR'
  | 'CLIENT';

/** Who cleared for a member before a change. Null: nobody else did. */
export interface FormerClearing {
  readonly clearingMemberId: string | null;
  /** The journal position of the change. */
  readonly until: number;
}

export interface Member {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly MemberRole[];
  readonly clearingMemberId: string | null;
  /** The earliest first. Null: no change is on record. */
  readonly formerClearing: readonly FormerClearing[] | null;
  /** 0028a § 5(3): the second clearing house, of a member that is admitted through a product co-operation. */
  readonly clearingHouseId: string | null;
  /** 2013 § 20(6), § 33(1): the MICs of the partner exchanges that have admitted it, and whether only they have. */
  readonly partnerExchanges: readonly string[];
  readonly partnerOnly: boolean;
  /** § 23(1): how many exceptions it may make to its order limits. Null: any number. */
  readonly maxLimitExceptions: number | null;
}

const TRADING_ROLES: readonly MemberRole[] = ['PARTICIPANT', 'MARKET_MAKER', 'TRADING_BROKER', 'SYSTEM_OPERATOR'];

export function mayTrade(member: Member): boolean {
  return member.roles.some((role) => TRADING_ROLES.includes(role));
}

/** § 7(2): the member through which this one's trades reach the central counterparty. */
export function clearerOf(member: Member): string {
  return member.clearingMemberId ?? member.id;
}

/** The member's clearing member when the journal stood at a position. */
export function clearingMemberAt(member: Member, position: number): string | null {
  return (member.formerClearing?.find(({ until }) => position < until) ?? member).clearingMemberId;
}

export function isCleared({ clearingMemberId, roles }: Member): boolean {
  return clearingMemberId !== null || roles.includes('CLEARING_MEMBER');
}

/** Null stands for this exchange. */
export function isAdmittedTo({ partnerExchanges, partnerOnly }: Member, partnerExchange: string | null): boolean {
  return partnerExchange === null ? !partnerOnly : partnerExchanges.includes(partnerExchange);
}
