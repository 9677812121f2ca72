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
  lastPrice: Price | null;
  /** The trade that set it. */
  lastTradeId: number | null;
  /** After expiry: the contracts that its positions went on in, or else the price at which they were closed. */
  cascadedInto: readonly string[];
  finalPrice: Price | null;
  cascade: Cascade | null;
  /** The contracts that have cascaded into it, each with the journal position at which it did. Null: none. */
  cascadedFrom: readonly { readonly instrumentId: string; readonly position: number }[] | null;
  delisting: Delisting | null;
  /** § 26(1): whether two limit orders have ever traded with each other in it. */
  isPriceDetermined: boolean;
  /** 0028a § 40(1): today's last price between two limit orders. Kept only where market orders go by it. */
  lastContractPrice: Price | null;
  /** 0028a § 28: that of today's last auction, else the last price before today. */
  secondReferencePrice: Price | null;
  /** 0028a § 28: supervision's, until the next trade. */
  definedReferencePrice: Price | null;
  /** The auction that is under way, where the market model announces it. */
  call: Call | null;
  /** The auction that a halt or a change of hours has put off. The day's next call takes it on. */
  deferredCall: Call | null;
}

/** The auction that is under way or put off. There is never one of each. */
export function pendingCallOf({ call, deferredCall }: Instrument): Call | null {
  return call ?? deferredCall;
}

/** 0028a § 28: the first reference price of a single contract. */
export function referencePriceOf({ definedReferencePrice, lastPrice, settlementPrice }: Instrument): Price | null {
  return definedReferencePrice ?? lastPrice ?? settlementPrice;
}

export function secondReferencePriceOf({ secondReferencePrice, settlementPrice }: Instrument): Price | null {
  return secondReferencePrice ?? settlementPrice;
}

export interface SettlementPrice {
  readonly instrumentId: string;
  readonly date: Day;
  readonly price: Price;
}
