import type { UserRole } from '../../exchange/reference/users.ts';
import type { MutationResolvers, QueryResolvers, SubscriptionResolvers } from '../generated/resolvers.ts';

type Roles = readonly UserRole[];

const SUPERVISION: Roles = ['SUPERVISION'];
const EXCHANGE: Roles = ['SUPERVISION', 'SURVEILLANCE'];
/** § 12(2), and supervision on a trader's instruction (§ 13). */
const TRADERS: Roles = ['TRADER', 'ALGO', 'SUPERVISION'];
const EVERYONE: Roles = ['TRADER', 'ALGO', 'STP', 'RISK_MANAGER', 'VIEWER', ...EXCHANGE];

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
    journal: EXCHANGE,
  },
  Mutation: {
    advanceClock: SUPERVISION,
    setCalendarDay: SUPERVISION,
    setTradingDay: SUPERVISION,
    admitMember: SUPERVISION,
    amendMember: SUPERVISION,
    createUser: SUPERVISION,
    disableUser: SUPERVISION,
    enableUser: SUPERVISION,
    rotateToken: SUPERVISION,
    defineProduct: SUPERVISION,
    amendProduct: SUPERVISION,
    listInstrument: SUPERVISION,
    setSettlementPrice: SUPERVISION,
    placeOrder: TRADERS,
    modifyOrder: TRADERS,
    cancelOrder: TRADERS,
    cancelOrders: TRADERS,
    submitOrders: TRADERS,
  },
  Subscription: {
    fills: EVERYONE,
    orderChanges: EVERYONE,
    trades: EVERYONE,
    depth: EVERYONE,
    phaseChanges: EVERYONE,
  },
};
