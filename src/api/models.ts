// What stands behind each GraphQL type. The generator maps a type to the export of the same name.
import type { Uncrossing } from '../exchange/book/uncrossing.ts';
import type { QuoteResult } from '../exchange/matching/quote-life.ts';
import type { AuctioneerRevenue, AuctionResult, Publication } from '../exchange/records/auction-result.ts';
import type { Auction, AuctionOffer, CarryOver } from '../exchange/records/auction.ts';
import type { Bid } from '../exchange/records/bid.ts';
import type { Call } from '../exchange/records/call.ts';
import type { EventOf } from '../exchange/records/events.ts';
import type { Identifier } from '../exchange/records/identifier.ts';
import type { Instrument, OptionType, SettlementPrice } from '../exchange/records/instrument.ts';
import type { CashLimit, OrderLimit, OrderLimitException, PositionLimit } from '../exchange/records/limits.ts';
import type { Mandate } from '../exchange/records/mandate.ts';
import type { Halt, Notice } from '../exchange/records/measures.ts';
import type { Member } from '../exchange/records/member.ts';
import type { Correction, Objection } from '../exchange/records/objection.ts';
import type { DepthChange, Order } from '../exchange/records/order.ts';
import type { LedgerEntry, Position } from '../exchange/records/position.ts';
import type { Product } from '../exchange/records/product.ts';
import type { Quote as QuoteRecord } from '../exchange/records/quote.ts';
import type {
  Item,
  Registration,
  RegistrationSide,
  VolumeAuction,
  VolumeBid,
} from '../exchange/records/registration.ts';
import type {
  Affiliation,
  Alert,
  Case,
  CaseStep,
  CrossRequest,
  DeskAssignment,
} from '../exchange/records/surveillance.ts';
import type { ProductThresholds } from '../exchange/records/thresholds.ts';
import type { Fill, GiveUp, Trade } from '../exchange/records/trade.ts';
import type { TransportAllocation, TransportCapacity } from '../exchange/records/transport.ts';
import type { User } from '../exchange/records/user.ts';
import type { BookView, PriceLevel } from '../exchange/views/book.ts';
import type { CashUse, LimitsView, PositionUse } from '../exchange/views/limits.ts';
import type { StoredEntry } from '../store/journal/search.ts';
import type { DisclosedEntry, DisclosedSide } from '../surveillance/audit/past-book.ts';
import type { Episode } from '../surveillance/watch/episodes.ts';
import type { Stamped } from './streams/events.ts';
import type * as rows from '../store/generated/client.ts';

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
