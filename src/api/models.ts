// What stands behind each GraphQL type. The generator maps a type to the export of the same name.
import type { Auction, AuctionOffer } from '../exchange/auctions/auction.ts';
import type { Bid } from '../exchange/auctions/bid.ts';
import type { CarryOver } from '../exchange/auctions/carry-over.ts';
import type { AuctioneerRevenue, AuctionResult } from '../exchange/auctions/result.ts';
import type { DepthChange } from '../exchange/book/book-side.ts';
import type { Call } from '../exchange/book/call.ts';
import type { Order } from '../exchange/book/order.ts';
import type { Uncrossing } from '../exchange/book/uncrossing.ts';
import type { BookView, PriceLevel } from '../exchange/book/view.ts';
import type { EventOf } from '../exchange/events.ts';
import type { TransportAllocation, TransportCapacity } from '../exchange/gas/transport.ts';
import type { CashLimit } from '../exchange/limits/cash-limits.ts';
import type { OrderLimit, OrderLimitException } from '../exchange/limits/order-limits.ts';
import type { PositionLimit } from '../exchange/limits/position-limits.ts';
import type { CashUse, LimitsView, PositionUse } from '../exchange/limits/view.ts';
import type { Correction, Objection } from '../exchange/objections/records.ts';
import type { Alert } from '../exchange/oversight/alert.ts';
import type { Case, CaseStep } from '../exchange/oversight/cases.ts';
import type { CrossRequest } from '../exchange/oversight/cross-requests.ts';
import type { Affiliation, DeskAssignment } from '../exchange/oversight/declarations.ts';
import type { ProductThresholds } from '../exchange/oversight/thresholds.ts';
import type { Fill } from '../exchange/positions/fill.ts';
import type { GiveUp } from '../exchange/positions/give-ups.ts';
import type { LedgerEntry } from '../exchange/positions/ledger.ts';
import type { Position } from '../exchange/positions/position.ts';
import type { Trade } from '../exchange/positions/trade.ts';
import type { Publication } from '../exchange/publications.ts';
import type { Quote as QuoteRecord, QuoteResult } from '../exchange/quotes/quote.ts';
import type { Identifier } from '../exchange/reference/identifiers.ts';
import type { Instrument, OptionType } from '../exchange/reference/instruments.ts';
import type { Member } from '../exchange/reference/members.ts';
import type { Product } from '../exchange/reference/products.ts';
import type { SettlementPrice } from '../exchange/reference/settlement-prices.ts';
import type { User } from '../exchange/reference/users.ts';
import type { Mandate } from '../exchange/registration/mandates.ts';
import type { Item, Registration, RegistrationSide } from '../exchange/registration/registration.ts';
import type { VolumeAuction, VolumeBid } from '../exchange/registration/volume-auction.ts';
import type { Halt } from '../exchange/supervision/halts.ts';
import type { Notice } from '../exchange/supervision/notices.ts';
import type * as rows from '../store/generated/client.ts';
import type { StoredEntry } from '../store/journal-search.ts';
import type { Episode } from '../surveillance/episodes.ts';
import type { DisclosedEntry, DisclosedSide } from '../surveillance/past-book.ts';
import type { Stamped } from './streams.ts';

export type {
  Call,
  DepthChange,
  Fill,
  Instrument,
  Member,
  Order,
  Position,
  PriceLevel,
  Product,
  SettlementPrice,
  Trade,
  User,
};

export type { CashLimit, CashUse, Halt, Notice, OrderLimit, OrderLimitException, PositionLimit, PositionUse };

export type {
  Correction,
  GiveUp,
  LedgerEntry,
  Mandate,
  Objection,
  Registration,
  RegistrationSide,
  VolumeAuction,
  VolumeBid,
};

export type { Auction, AuctioneerRevenue, AuctionOffer, AuctionResult, Bid };

export type { Identifier, TransportAllocation, TransportCapacity };

export type { Affiliation, Alert, Case, CaseStep, CrossRequest, DeskAssignment, ProductThresholds };

export type TrialAlert = Episode;
export type AuditRecord = rows.AuditRecord;
export type DailyActivity = rows.DailyActivity;
export type WaitingVolume = CarryOver;
export type RegistrationItem = Item;
export type DeliveryObligation = Fill;
export type AuctionPublication = Stamped<Publication>;
export type PostTradeChange = Stamped<
  Partial<{ registration: Registration; giveUp: GiveUp; objection: Objection; correction: Correction; bid: Bid }>
>;
export type Limits = LimitsView;
export type Quote = QuoteRecord & Partial<Pick<QuoteResult, 'orders'>>;
export type Leg = NonNullable<Instrument['legs']>[number];
export type OrderBook = BookView;
export type BookSide = DisclosedSide;
export type BookEntry = DisclosedEntry;
export type IndicativePrice = Uncrossing;
export type JournalEntry = StoredEntry;
export type OrderChange = Stamped<EventOf<'OrderChanged'>>;
export type PhaseChange = Stamped<EventOf<'PhaseChanged'>>;

export interface DepthUpdate {
  readonly position: number;
  readonly snapshot?: true;
  readonly changes: readonly DepthChange[];
}

export interface OptionSeries {
  readonly type: OptionType;
  readonly strike: number;
  readonly underlyingId: string;
}

export interface DailyStatistics {
  readonly instrumentId: string;
  readonly date: string;
  readonly isToday: boolean;
}
export type { PageInfo } from './pages.ts';
