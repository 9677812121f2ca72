import { COMMAND_ROLES } from '../../exchange/commands.ts';
import { EXCHANGE, type Roles } from '../../exchange/records/roles.ts';
import type { MutationResolvers, QueryResolvers, SubscriptionResolvers } from '../generated/resolvers.ts';

export { EXCHANGE };
export const EVERYONE: Roles = ['TRADER', 'ALGO', 'STP', 'RISK_MANAGER', 'VIEWER', ...EXCHANGE];

interface Access {
  readonly Query: Record<keyof QueryResolvers, Roles>;
  readonly Mutation: Record<keyof MutationResolvers, Roles>;
  readonly Subscription: Record<keyof SubscriptionResolvers, Roles>;
}

/** The roles that may call each root field. What they then see of it is decided by `Viewer`. */
export const ACCESS: Access = {
  Query: {
    clock: EVERYONE,
    calendarDay: EVERYONE,
    calendarDays: EVERYONE,
    streamCursor: EVERYONE,
    me: EVERYONE,
    member: EVERYONE,
    members: EVERYONE,
    user: EVERYONE,
    users: EVERYONE,
    product: EVERYONE,
    products: EVERYONE,
    instrument: EVERYONE,
    instruments: EVERYONE,
    settlementPrices: EVERYONE,
    orderBook: EVERYONE,
    order: EVERYONE,
    orders: EVERYONE,
    trades: EVERYONE,
    trade: EVERYONE,
    fills: EVERYONE,
    positions: EVERYONE,
    positionPage: EVERYONE,
    quotes: EVERYONE,
    dailyStatistics: EVERYONE,
    candles: EVERYONE,
    limits: EVERYONE,
    generalOrderLimits: EVERYONE,
    halts: EVERYONE,
    notices: EVERYONE,
    journal: EXCHANGE,
    auditTrail: EXCHANGE,
    orderBookAt: EXCHANGE,
    activity: EXCHANGE,
    concentration: EXCHANGE,
    orderToTradeRatio: EXCHANGE,
    alert: EXCHANGE,
    alerts: EXCHANGE,
    surveillanceStatus: EXCHANGE,
    thresholds: EXCHANGE,
    tryThresholds: EXCHANGE,
    affiliations: EXCHANGE,
    deskAssignments: EXCHANGE,
    case: EXCHANGE,
    cases: EXCHANGE,
    registration: EVERYONE,
    registrations: EVERYONE,
    dailyCheck: EVERYONE,
    mandates: EVERYONE,
    autoConfirmMandatory: EVERYONE,
    volumeAuction: EVERYONE,
    volumeAuctions: EVERYONE,
    fill: EVERYONE,
    giveUp: EVERYONE,
    giveUps: EVERYONE,
    ledger: EVERYONE,
    deliveryObligations: EVERYONE,
    objection: EVERYONE,
    objections: EVERYONE,
    corrections: EVERYONE,
    auction: EVERYONE,
    auctions: EVERYONE,
    waitingVolumes: EVERYONE,
    bids: EVERYONE,
    transportCapacities: EVERYONE,
    transportAllocations: EVERYONE,
    identifiers: EVERYONE,
  },
  Mutation: COMMAND_ROLES,
  Subscription: {
    fills: EVERYONE,
    orderChanges: EVERYONE,
    trades: EVERYONE,
    depth: EVERYONE,
    phaseChanges: EVERYONE,
    notices: EVERYONE,
    postTradeChanges: EVERYONE,
    auctionPublications: EVERYONE,
    crossRequests: EVERYONE,
    alerts: EXCHANGE,
  },
};

/** The fields of a stream that read the same for every viewer. Subscribers that ask for no others share replies. */
export const PUBLIC_STREAM_FIELDS: ReadonlyMap<string, readonly string[]> = new Map([
  ['depth', ['cursor', 'snapshot', 'changes', 'side', 'price', 'quantity']],
  ['trades', ['id', 'cursor', 'kind', 'status', 'price', 'quantity', 'contractVolume', 'executedAt', 'setsPrice']],
]);
