import type { Auction } from './auctions/auction.ts';
import type { Bid } from './auctions/bid.ts';
import type { DepthChange } from './book/book-side.ts';
import type { Call } from './book/call.ts';
import type { Order } from './book/order.ts';
import type { Phase } from './calendar/phases.ts';
import type { Correction, Objection } from './objections/records.ts';
import type { CaseStep } from './oversight/cases.ts';
import type { CrossRequest } from './oversight/cross-requests.ts';
import type { Affiliation, DeskAssignment } from './oversight/declarations.ts';
import type { ProductThresholds } from './oversight/thresholds.ts';
import type { Fill } from './positions/fill.ts';
import type { GiveUp } from './positions/give-ups.ts';
import type { LedgerEntry } from './positions/ledger.ts';
import type { Trade } from './positions/trade.ts';
import type { Publication } from './publications.ts';
import type { Instrument } from './reference/instruments.ts';
import type { Member } from './reference/members.ts';
import type { Product } from './reference/products.ts';
import type { SettlementPrice } from './reference/settlement-prices.ts';
import type { User } from './reference/users.ts';
import type { Registration } from './registration/registration.ts';
import type { Rejection } from './rejection.ts';
import type { Notice } from './supervision/notices.ts';

export type OrderChangeKind =
  | 'ENTERED'
  | 'MODIFIED'
  | 'TRIGGERED'
  | 'LIMITED'
  | 'SET_ASIDE'
  | 'BROUGHT_BACK'
  | 'NEW_PEAK'
  | 'EXECUTED'
  | 'CANCELLED'
  | 'EXPIRED';

/** What happened. The journal stores these as JSON, so a released shape can only be added to. */
export type Event =
  | { readonly kind: 'Rejected'; readonly rejection: Rejection; readonly item?: number }
  | { readonly kind: 'MemberChanged'; readonly member: Member }
  | { readonly kind: 'UserChanged'; readonly user: User }
  | { readonly kind: 'TokenIssued'; readonly userId: string }
  | { readonly kind: 'ProductChanged'; readonly product: Product }
  | { readonly kind: 'InstrumentListed'; readonly instrument: Instrument }
  | { readonly kind: 'SettlementPriceSet'; readonly settlementPrice: SettlementPrice }
  | { readonly kind: 'PhaseChanged'; readonly instrumentId: string; readonly phase: Phase; readonly call?: Call }
  | { readonly kind: 'OrderChanged'; readonly change: OrderChangeKind; readonly order: Order }
  | { readonly kind: 'NoticePublished'; readonly notice: Notice }
  | { readonly kind: 'TradeChanged'; readonly trade: Trade }
  | { readonly kind: 'FillChanged'; readonly fill: Fill }
  | { readonly kind: 'PositionChanged'; readonly entry: LedgerEntry }
  | { readonly kind: 'RegistrationChanged'; readonly registration: Registration }
  | { readonly kind: 'GiveUpChanged'; readonly giveUp: GiveUp }
  | { readonly kind: 'ObjectionChanged'; readonly objection: Objection }
  | { readonly kind: 'CorrectionChanged'; readonly correction: Correction }
  | { readonly kind: 'CrossRequested'; readonly crossRequest: CrossRequest }
  | { readonly kind: 'AffiliationSet'; readonly affiliation: Affiliation }
  | { readonly kind: 'DeskAssigned'; readonly assignment: DeskAssignment }
  | { readonly kind: 'ThresholdsSet'; readonly thresholds: ProductThresholds }
  | { readonly kind: 'CaseWorked'; readonly step: CaseStep }
  | { readonly kind: 'AuctionChanged'; readonly auction: Auction }
  | { readonly kind: 'BidChanged'; readonly bid: Bid }
  | { readonly kind: 'AuctionPublished'; readonly publication: Publication }
  | { readonly kind: 'DepthChanged'; readonly instrumentId: string; readonly changes: readonly DepthChange[] };

export type EventKind = Event['kind'];
export type EventOf<K extends EventKind> = Extract<Event, { kind: K }>;

/** The members and instruments by which a stream looks for this event in the journal. */
export function subjectsOf(event: Event): readonly string[] {
  switch (event.kind) {
    case 'OrderChanged':
      return [event.order.memberId];
    case 'FillChanged':
      return [event.fill.memberId];
    case 'BidChanged':
      return [event.bid.memberId];
    case 'RegistrationChanged':
      return event.registration.partyIds;
    case 'GiveUpChanged':
      return [event.giveUp.fromId, event.giveUp.toId];
    case 'ObjectionChanged':
      return event.objection.partyIds;
    case 'CorrectionChanged':
      return event.correction.partyIds;
    case 'TradeChanged':
      return [event.trade.instrumentId];
    case 'PhaseChanged':
    case 'DepthChanged':
      return [event.instrumentId];
    default:
      return [];
  }
}
