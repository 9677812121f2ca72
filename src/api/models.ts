// What stands behind each GraphQL type. The generator maps a type to the export of the same name.
import type { QuoteResult } from '../exchange/matching/quote-life.ts';
import type { Publication } from '../exchange/records/auction-result.ts';
import type { Bid } from '../exchange/records/bid.ts';
import type { DepthChange, EventOf } from '../exchange/records/events.ts';
import type { Instrument, OptionType } from '../exchange/records/instrument.ts';
import type { Correction, Objection } from '../exchange/records/objection.ts';
import type { Quote as QuoteRecord } from '../exchange/records/quote.ts';
import type { Registration } from '../exchange/records/registration.ts';
import type { GiveUp } from '../exchange/records/trade.ts';
import type { Stamped } from './streams/events.ts';
import type * as rows from '../store/generated/client.ts';

export type { Uncrossing as IndicativePrice } from '../exchange/book/uncrossing.ts';
export type { AuctioneerRevenue, AuctionResult } from '../exchange/records/auction-result.ts';
export type { Auction, AuctionOffer, CarryOver as WaitingVolume } from '../exchange/records/auction.ts';
export type { Bid } from '../exchange/records/bid.ts';
export type { Call } from '../exchange/records/call.ts';
export type { Identifier } from '../exchange/records/identifier.ts';
export type { Delisting, Instrument, SettlementPrice } from '../exchange/records/instrument.ts';
export type { CashLimit, OrderLimit, OrderLimitException, PositionLimit } from '../exchange/records/limits.ts';
export type { Mandate } from '../exchange/records/mandate.ts';
export type { Halt, Notice } from '../exchange/records/measures.ts';
export type { Member } from '../exchange/records/member.ts';
export type { Correction, Objection } from '../exchange/records/objection.ts';
export type { DepthChange } from '../exchange/records/events.ts';
export type { Order } from '../exchange/records/order.ts';
export type { LedgerEntry, Position } from '../exchange/records/position.ts';
export type { AnnouncedChange, Product } from '../exchange/records/product.ts';
export type {
  Item as RegistrationItem,
  Registration,
  RegistrationSide,
  VolumeAuction,
  VolumeBid,
} from '../exchange/records/registration.ts';
export type {
  Affiliation,
  Alert,
  Case,
  CaseStep,
  CrossRequest,
  DeskAssignment,
} from '../exchange/records/surveillance.ts';
export type { ProductThresholds } from '../exchange/records/thresholds.ts';
export type { Obligation as DeliveryObligation } from '../exchange/records/obligation.ts';
export type { Fill, GiveUp, Trade } from '../exchange/records/trade.ts';
export type { TransportAllocation, TransportCapacity } from '../exchange/records/transport.ts';
export type { User } from '../exchange/records/user.ts';
export type { BookView as OrderBook, PriceLevel } from '../exchange/views/book.ts';
export type { CashUse, LimitsView as Limits, PositionUse } from '../exchange/views/limits.ts';
export type { StoredEntry as JournalEntry } from '../store/journal/search.ts';
export type { DisclosedEntry as BookEntry, DisclosedSide as BookSide } from '../surveillance/audit/past-book.ts';
export type { Episode as TrialAlert } from '../surveillance/watch/episodes.ts';
export type { PageInfo } from './pages.ts';

export type AuditRecord = rows.AuditRecord;
export type DailyActivity = rows.DailyActivity;
export type AuctionPublication = Stamped<Publication>;
export type PostTradeChange = Stamped<
  Partial<{ registration: Registration; giveUp: GiveUp; objection: Objection; correction: Correction; bid: Bid }>
>;
export type Quote = QuoteRecord & Partial<Pick<QuoteResult, 'orders'>>;
export type Leg = NonNullable<Instrument['legs']>[number];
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
