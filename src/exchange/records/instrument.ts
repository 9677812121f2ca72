import type { DecimalText } from '../values/money.ts';
import type { Price } from '../values/price.ts';
import type { Day, Instant } from '../values/time.ts';
import type { Call } from './call.ts';
import type { Tenor } from './product.ts';

export type Phase =
  | 'PRE_TRADING'
  | 'PRE_OPENING'
  | 'FREEZE'
  | 'TRADING'
  | 'AUCTION_CALL'
  | 'MARKET_BALANCING'
  | 'POST_TRADING'
  | 'POST_TRADING_RESTRICTED'
  | 'CLOSED'
  | 'HALTED'
  | 'EXPIRED';

export type OptionType = 'CALL' | 'PUT';

/** The price at which a contract's cascade is booked. */
export interface Cascade {
  readonly price: Price | null;
  /** The day whose settlement price it is. Null: the one given at listing. */
  readonly date: Day | null;
  /** No later settlement price replaces it. */
  readonly isFixed: boolean;
}

/** § 6(2): what supervision has ordered for the positions in an instrument that it ends early. */
export interface Delisting {
  /** Null: they fare as at any expiry. */
  readonly price: Price | null;
  /** The contracts in which they go on. */
  readonly intoIds: readonly string[];
  readonly reason: string;
}

/** One maturity of a product, one series of an option, or a combination of such contracts. */
export interface Instrument {
  readonly id: string;
  /** Of a combination: its first leg's. */
  readonly productId: string;
  readonly legs: readonly { readonly instrumentId: string; readonly ratio: number }[] | null;
  /** A delisting brings it forward. */
  expiresAt: Instant;
  readonly firstDeliveryDay: Day | null;
  readonly lastDeliveryDay: Day | null;
  /** Set if its product's schedule listed it. */
  readonly tenor: Tenor | null;
  /** Null for a combination. That of a within-day contract shrinks by the hour. */
  contractVolume: DecimalText | null;
  readonly optionType: OptionType | null;
  readonly strike: Price | null;
  readonly underlyingId: string | null;
  phase: Phase;
  settlementPrice: Price | null;
  /** Null while the settlement price is the one given at listing. */
  settlementDate: Day | null;
  /** The venue's last trade when the settlement price was set. Null where it never displaces a last price. */
  settledAfterTradeId: number | null;
  lastPrice: Price | null;
  /** The trade that set it, and its day. */
  lastTradeId: number | null;
  lastTradeDay: Day | null;
  /** The last trade when the last trading day ended. */
  closingTradeId: number | null;
  /** After expiry: the contracts that its positions went on in, or else the price at which they were closed. */
  cascadedInto: readonly string[];
  finalPrice: Price | null;
  cascade: Cascade | null;
  /** The contracts that have cascaded into it, each with the journal position at which it did. Null: none. */
  cascadedFrom: readonly { readonly instrumentId: string; readonly position: number }[] | null;
  delisting: Delisting | null;
  /** § 26(1): whether two limit orders or an auction have determined its price, and the last trade that did. */
  isPriceDetermined: boolean;
  determiningTradeId: number | null;
  /** 0028a § 40(1): today's last price between two limit orders. Kept only where market orders go by it. */
  lastContractPrice: Price | null;
  /** 0028a § 28: that of today's last auction, else the last price before today. */
  secondReferencePrice: Price | null;
  secondReferenceTradeId: number | null;
  /** Supervision's, with the venue's last trade and the day when it was set. It counts while no later trade stands. */
  definedReferencePrice: Price | null;
  definedAfterTradeId: number | null;
  definedOn: Day | null;
  /** The auction that is under way, where the market model announces it. */
  call: Call | null;
  /** The auction that a halt or a change of hours has put off. The day's next call takes it on. */
  deferredCall: Call | null;
}

/** The auction that is under way or put off. There is never one of each. */
export function pendingCallOf({ call, deferredCall }: Instrument): Call | null {
  return call ?? deferredCall;
}

/** The reference price of a single contract: the newest of its last price, its settlement price and supervision's. */
export function referencePriceOf(instrument: Instrument): Price | null {
  const { lastPrice, lastTradeId, settlementPrice } = instrument;
  return (
    definedSince(instrument, lastTradeId) ??
    (lastPrice === null || isSettledSince(instrument) ? settlementPrice : lastPrice)
  );
}

/** Supervision's reference price, unless this trade came after it. */
export function definedSince(instrument: Instrument, tradeId: number | null): Price | null {
  return isUpTo(tradeId, instrument.definedAfterTradeId) ? instrument.definedReferencePrice : null;
}

/** The settlement price of a day before the last trade's is the older, whenever it was set. */
function isSettledSince({ lastTradeId, lastTradeDay, settledAfterTradeId, settlementDate }: Instrument): boolean {
  return isUpTo(lastTradeId, settledAfterTradeId) && (lastTradeDay ?? '') <= (settlementDate ?? '');
}

/** Trades are numbered in the order of time. Null comes before them all. */
export function isUpTo(tradeId: number | null, lastId: number | null): boolean {
  return tradeId === null || (lastId !== null && tradeId <= lastId);
}

export function secondReferencePriceOf({ secondReferencePrice, settlementPrice }: Instrument): Price | null {
  return secondReferencePrice ?? settlementPrice;
}

export interface SettlementPrice {
  readonly instrumentId: string;
  readonly date: Day;
  readonly price: Price;
}
