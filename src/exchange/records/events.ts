import type { Price } from '../values/price.ts';
import type { Rejection } from '../values/rejection.ts';
import type { Side } from '../values/side.ts';
import type { Publication } from './auction-result.ts';
import type { Auction } from './auction.ts';
import type { Bid } from './bid.ts';
import type { Call } from './call.ts';
import type { Instrument, Phase, SettlementPrice } from './instrument.ts';
import type { Notice } from './measures.ts';
import type { Member } from './member.ts';
import type { Correction, Objection } from './objection.ts';
import type { Order } from './order.ts';
import type { LedgerEntry } from './position.ts';
import type { Product } from './product.ts';
import type { Registration } from './registration.ts';
import type { Affiliation, CaseStep, CrossRequest, DeskAssignment } from './surveillance.ts';
import type { ProductThresholds } from './thresholds.ts';
import type { Fill, GiveUp, Trade } from './trade.ts';
import type { User } from './user.ts';

export interface DepthChange {
  readonly side: Side;
  /** Null for the market orders. */
  readonly price: Price | null;
  /** The level's new total; zero when it is gone. */
  readonly quantity: number;
}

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
