import { holdsItsDate, type Auction, type AuctionSecret, type CarryOver } from '../records/auction.ts';
import type { Bid } from '../records/bid.ts';
import type { CalendarOverride, TradingDayOverride } from '../records/calendar.ts';
import type { Deadline } from '../records/deadline.ts';
import type { Identifier } from '../records/identifier.ts';
import type { Instrument, SettlementPrice } from '../records/instrument.ts';
import type {
  CashLimit,
  DailyVolume,
  GasBalance,
  KillSwitch,
  OrderLimit,
  OrderLimitException,
  PositionLimit,
  ProductAccess,
  TakenAllocation,
} from '../records/limits.ts';
import type { Mandate, Policy } from '../records/mandate.ts';
import type { Halt, Notice } from '../records/measures.ts';
import type { Member } from '../records/member.ts';
import type { ConfirmationObjection, Correction, Objection } from '../records/objection.ts';
import type { Obligation } from '../records/obligation.ts';
import type { Order } from '../records/order.ts';
import type { LedgerEntry, Position } from '../records/position.ts';
import type { ListingMark, Product } from '../records/product.ts';
import type { Quote } from '../records/quote.ts';
import { isLive, type Registration, type VolumeAuction, type VolumeBid } from '../records/registration.ts';
import type { Affiliation, Alert, Case, CaseStep, DeskAssignment } from '../records/surveillance.ts';
import type { ProductThresholds } from '../records/thresholds.ts';
import type { Fill, GiveUp, Trade } from '../records/trade.ts';
import type { TransportAllocation, TransportCapacity } from '../records/transport.ts';
import type { Credential, User } from '../records/user.ts';
import { keyOf } from '../values/keys.ts';
import type { Day, Instant } from '../values/time.ts';
import { Table } from './table.ts';

/** Everything the exchange keeps, by table. */
export interface Records {
  members: Member;
  users: User;
  credentials: Credential;
  calendarOverrides: CalendarOverride;
  tradingDayOverrides: TradingDayOverride;
  products: Product;
  instruments: Instrument;
  settlementPrices: SettlementPrice;
  identifiers: Identifier;
  orders: Order;
  quotes: Quote;
  trades: Trade;
  fills: Fill;
  positions: Position;
  orderLimits: OrderLimit;
  orderLimitExceptions: OrderLimitException;
  positionLimits: PositionLimit;
  dailyVolumes: DailyVolume;
  cashLimits: CashLimit;
  productAccess: ProductAccess;
  killSwitches: KillSwitch;
  halts: Halt;
  notices: Notice;
  affiliations: Affiliation;
  deskAssignments: DeskAssignment;
  thresholds: ProductThresholds;
  alerts: Alert;
  cases: Case;
  caseSteps: CaseStep;
  ledger: LedgerEntry;
  obligations: Obligation;
  giveUps: GiveUp;
  registrations: Registration;
  mandates: Mandate;
  policies: Policy;
  volumeAuctions: VolumeAuction;
  volumeBids: VolumeBid;
  objections: Objection;
  confirmationObjections: ConfirmationObjection;
  corrections: Correction;
  deadlines: Deadline;
  takenAllocations: TakenAllocation;
  auctions: Auction;
  auctionSecrets: AuctionSecret;
  carryOvers: CarryOver;
  bids: Bid;
  listingMarks: ListingMark;
  gasBalances: GasBalance;
  transportCapacities: TransportCapacity;
  transportAllocations: TransportAllocation;
}

export type TableName = keyof Records;
export type Tables = { readonly [T in TableName]: Table<Records[T]> };
export type Rows = { [T in TableName]?: readonly Records[T][] };

interface Time {
  readonly now: Instant;
  readonly today: Day;
}

const byId = <Id>(record: { readonly id: Id }): Id => record.id;
const byMember = ({ memberId }: { readonly memberId: string | null }): string | null => memberId;
const byInstrument = ({ instrumentId }: { readonly instrumentId: string }): string => instrumentId;
const byTrade = ({ tradeId }: { readonly tradeId: number }): number => tradeId;
const isPending = ({ status }: { readonly status: string }): boolean => status === 'PENDING';
const never = (): boolean => false;
const isSet = ({ maxQuantity }: { readonly maxQuantity: number | null }): boolean => maxQuantity !== null;

/** Each table with its key, what counts as open where not everything does, and what it is grouped by. */
export function createTables(time: Time): Tables {
  const tables: Tables = {
    members: new Table<Member>(byId),
    users: new Table<User>(byId),
    credentials: new Table((credential) => credential.userId),
    calendarOverrides: new Table(({ calendar, date }) => keyOf(calendar, date)),
    tradingDayOverrides: new Table(({ productId, date }) => keyOf(productId, date)),
    products: new Table<Product>(byId),
    instruments: new Table<Instrument>(byId, ({ phase }) => phase !== 'EXPIRED'),
    settlementPrices: new Table(({ instrumentId, date }) => keyOf(instrumentId, date), never),
    identifiers: new Table<Identifier>(byId, ({ scheme }) => scheme === 'MIC'),
    orders: new Table<Order>(byId, ({ status }) => status === 'OPEN'),
    quotes: new Table<Quote>(byId, ({ status }) => status !== 'ENDED', byInstrument),
    trades: new Table<Trade>(byId, never, ({ linkId }) => linkId),
    fills: new Table<Fill>(byId, never, byTrade),
    positions: new Table<Position>(
      ({ memberId, instrumentId, account }) => keyOf(memberId, instrumentId, account),
      isOfOpenInstrument,
      byMember,
      byInstrument,
    ),
    orderLimits: new Table<OrderLimit>(byId, isSet, byMember),
    orderLimitExceptions: new Table<OrderLimitException>(byId, isSet, byMember),
    positionLimits: new Table<PositionLimit>(byId, isSet, byMember),
    dailyVolumes: new Table<DailyVolume>(
      ({ memberId, productId, tradingType, date }) => keyOf(memberId, productId, tradingType, date),
      ({ date }) => date === time.today,
    ),
    cashLimits: new Table<CashLimit>(byId, ({ amount }) => amount !== null, byMember),
    productAccess: new Table<ProductAccess>(
      ({ memberId, productId }) => keyOf(memberId, productId),
      ({ active }) => !active,
      byMember,
    ),
    killSwitches: new Table<KillSwitch>(byId, ({ engaged }) => engaged, byMember),
    halts: new Table<Halt>(
      byId,
      ({ endsAt }) => endsAt === null || endsAt > time.now,
      ({ subjectId }) => subjectId,
    ),
    notices: new Table<Notice>(byId, never),
    affiliations: new Table<Affiliation>(({ memberId }) => memberId, never),
    deskAssignments: new Table<DeskAssignment>(({ userId }) => userId, never),
    thresholds: new Table<ProductThresholds>(({ productId }) => productId),
    alerts: new Table<Alert>(byId, never),
    cases: new Table<Case>(byId, never),
    caseSteps: new Table<CaseStep>(byId, never),
    ledger: new Table<LedgerEntry>(byId, never),
    obligations: new Table<Obligation>(byId, never, byTrade),
    giveUps: new Table<GiveUp>(byId, isPending, byTrade, byInstrument),
    registrations: new Table<Registration>(byId, isLive, ({ brokerReference }) => brokerReference),
    mandates: new Table<Mandate>(byId, ({ authorized }) => authorized),
    policies: new Table<Policy>(byId),
    volumeAuctions: new Table<VolumeAuction>(byId, ({ tradedVolume }) => tradedVolume === null),
    volumeBids: new Table<VolumeBid>(
      byId,
      ({ status }) => status === 'OPEN',
      ({ auctionId }) => auctionId,
    ),
    // Nothing happens to a pending objection by itself, so it is recalled with its trade.
    objections: new Table<Objection>(byId, never, byTrade),
    confirmationObjections: new Table<ConfirmationObjection>(byId, never),
    corrections: new Table<Correction>(byId, isPending, byTrade),
    deadlines: new Table<Deadline>(byId, ({ latest }) => latest >= time.now),
    takenAllocations: new Table<TakenAllocation>(
      ({ date, tradeId, memberId }) => keyOf(date, tradeId, memberId),
      ({ date }) => date === time.today,
      byMember,
    ),
    listingMarks: new Table<ListingMark>(({ productId, tenor }) => keyOf(productId, tenor)),
    gasBalances: new Table<GasBalance>(({ memberId }) => memberId),
    transportCapacities: new Table<TransportCapacity>(byId, ({ expiresAt }) => expiresAt > time.now),
    transportAllocations: new Table<TransportAllocation>(byId, never),
    auctions: new Table<Auction>(byId, (auction) => holdsItsDate(auction, time.today)),
    auctionSecrets: new Table<AuctionSecret>(byId, ({ id }) => tables.auctions.get(id)?.endedAt === null),
    carryOvers: new Table<CarryOver>(byId, ({ isWaiting }) => isWaiting),
    // An allocation counts towards its day's cash limit.
    bids: new Table<Bid>(
      byId,
      ({ status, date }) => status === 'LIVE' || (status === 'ALLOCATED' && date === time.today),
      byMember,
    ),
  };
  function isOfOpenInstrument({ instrumentId }: { readonly instrumentId: string }): boolean {
    const instrument = tables.instruments.get(instrumentId);
    return instrument !== undefined && tables.instruments.isOpen(instrument);
  }
  return tables;
}

export const TABLE_NAMES = Object.keys(createTables({ now: 0, today: '' })) as readonly TableName[];

export function loadRows(tables: Tables, rows: Rows): void {
  const load = <T extends TableName>(table: Tables[T], records: Rows[T]): void => {
    for (const record of records ?? []) table.load(record);
  };
  for (const name of TABLE_NAMES) load(tables[name], rows[name]);
}

export function takeSavedRows(tables: Tables): Rows {
  const saved = TABLE_NAMES.map((name) => [name, tables[name].takeSaved()] as const);
  return Object.fromEntries(saved.filter(([, records]) => records.length > 0));
}
