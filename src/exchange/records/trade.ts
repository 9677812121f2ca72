import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Side } from '../values/side.ts';
import type { Day, Instant } from '../values/time.ts';
import type { TradingType } from './limits.ts';
import type { Booking, LedgerKind } from './position.ts';

export type TradeKind = 'ORDER_BOOK' | 'CALL_AUCTION' | 'REGISTERED' | 'SEALED_AUCTION';
export type TradeStatus = 'ACTIVE' | 'CANCELLED';

/** What else a cancellation needs to take prices back. An id that is left out is the trade's `previousLastTradeId`. */
export interface PriceTrail {
  /** The contract price that the trade determined, if that is not its own. */
  readonly contractPrice?: Price;
  /** The instrument's `determiningTradeId` and `secondReferenceTradeId` before it. */
  readonly previousDeterminingId?: number | null;
  readonly previousSecondId?: number | null;
  /** With the first of linked trades: the combinations that traded, each with its `lastTradeId` before. */
  readonly combinations?: readonly { readonly id: string; readonly price: Price; readonly previousId: number | null }[];
}

export interface Trade {
  readonly id: number;
  readonly instrumentId: string;
  readonly kind: TradeKind;
  readonly status: TradeStatus;
  readonly price: Price;
  readonly quantity: number;
  readonly contractVolume: DecimalText;
  readonly executedAt: Instant;
  /** Those who concluded it, whoever holds it now. Null: the central counterparty, in a cross-border trade. */
  readonly buyerId: string | null;
  readonly sellerId: string | null;
  /** Trades that stand or fall together, such as the legs of a combination, share the id of the first. */
  readonly linkId: number | null;
  /** Whether its price was found in the contract's own book, and so counts as a last price. */
  readonly setsPrice: boolean;
  /** If it sets a price: the instrument's `lastTradeId` before it, to go back to on a cancellation. */
  readonly previousLastTradeId: number | null;
  /** Null for a trade that needs none, as most do. */
  readonly priceTrail: PriceTrail | null;
  readonly registrationId: number | null;
  /** § 28i(1): the members to whom it is not anonymous. */
  readonly disclosedTo: readonly string[];
  /** Set if its size is that of a confidential bid, so that it is kept off the tape. */
  readonly isSealed: boolean | null;
  /** § 10(3): the last instant for an objection. Null: none lies against it. */
  readonly objectionDeadline: Instant | null;
  /** Of a spot trade: as the calendar stood when it was made. What is due, and when, is in its obligations. */
  readonly settlementDay: Day | null;
  /** The trade that it corrects, and the one that corrects it. */
  readonly replacesId: number | null;
  readonly replacedById: number | null;
  readonly cancelledAt: Instant | null;
  /** The journal position of its last change. */
  readonly position: number;
}

export function tradingTypeOf({ kind }: Trade): TradingType {
  return kind === 'REGISTERED' ? 'REGISTRATION' : 'ORDER_BOOK';
}

export type FillStatus = 'ACTIVE' | 'MOVED' | 'CANCELLED';

/** Who holds a side of a trade, or a part of it. */
export interface Party extends Booking {
  readonly memberId: string;
  readonly orderId: number | null;
  /** § 10(2): the entry was not the member's own. */
  readonly isEnteredByOther: boolean;
  /** § 23(3): the member's user on whose own limits it counts, if any. */
  readonly traderId?: string | null;
}

/** § 25(6): one member's side of a trade. The active fills of a side add up to the trade. */
export interface Fill extends Party {
  readonly traderId: string | null;
  /** The journal position at which it was booked. */
  readonly id: number;
  readonly tradeId: number;
  readonly instrumentId: string;
  readonly clearingMemberId: string;
  /** 0028a § 5(3): the second clearing house, where it takes part in settlement. */
  readonly clearingHouseId: string | null;
  /** 0028a § 8: from when its confirmation counts as approved, unless it was objected to. */
  readonly approvedAt: Instant | null;
  /** The fill that was confirmed: this one, or the one that its member has separated or rebooked. */
  readonly confirmationId: number | null;
  readonly status: FillStatus;
  /** What brought it about, and the fill whose place it took. */
  readonly origin: LedgerKind;
  readonly parentId: number | null;
  /** The first of the fills whose place it took, and the first that was booked as it is. Null: itself. */
  readonly rootId: number | null;
  readonly bookedId: number | null;
  /** The give-ups by which it came to its member, the earliest first. Null: none. */
  readonly handovers: readonly Handover[] | null;
  readonly side: Side;
  readonly price: Price;
  readonly quantity: number;
  /** The part that reduced the opposite side of the position when it was booked. */
  readonly closedQuantity: number;
  readonly executedAt: Instant;
  /** The day on whose position limit it counts. */
  readonly countedOn: Day;
  /** Of a spot trade: as the calendar stood when it was made. What is due, and when, is in its obligations. */
  readonly settlementDay: Day | null;
  readonly position: number;
}

export interface Handover {
  /** The fill that was given up, with its member and the day on which it counted. */
  readonly fillId: number;
  readonly memberId: string;
  readonly traderId?: string | null;
  readonly countedOn: Day;
  readonly givenOn: Day;
}

/** Null stands for the central counterparty. */
export interface Contract {
  readonly side: Side;
  readonly buyerId: string | null;
  readonly sellerId: string | null;
}

/**
 * § 7: a spot trade is concluded with the central counterparty itself. A derivative reaches it through
 * the clearing member, by two contracts that come about at once. 0028a § 5(4), 2013 § 7(4): in a product
 * co-operation, the second clearing house stands between the clearing member and the central counterparty.
 */
export function contractsOf({ side, memberId, clearingMemberId, clearingHouseId, settlementDay }: Fill): Contract[] {
  const isDirect = settlementDay !== null || clearingMemberId === memberId;
  const chain = isDirect ? [memberId] : [memberId, clearingMemberId];
  if (clearingHouseId !== null && settlementDay === null) chain.push(clearingHouseId);
  return chain.map((near, index) => {
    const far = chain[index + 1] ?? null;
    return side === 'BUY' ? { side, buyerId: near, sellerId: far } : { side, buyerId: far, sellerId: near };
  });
}

export type GiveUpStatus = 'PENDING' | 'ACCEPTED' | 'DECLINED' | 'CANCELLED';

/** § 43(4): the offer of a fill to another member. The position stays where it is until that member takes it up. */
export interface GiveUp {
  readonly id: number;
  readonly status: GiveUpStatus;
  readonly tradeId: number;
  readonly fillId: number;
  readonly registrationId: number | null;
  readonly fromId: string;
  readonly toId: string;
  readonly instrumentId: string;
  readonly side: Side;
  readonly price: Price;
  readonly quantity: number;
  readonly offeredAt: Instant;
  /** Of a spot fill: its settlement day, with which the offer ends. */
  readonly lastDay: Day | null;
  readonly decidedAt: Instant | null;
}
