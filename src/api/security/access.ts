import type { UserRole } from '../../exchange/reference/users.ts';
import type { MutationResolvers, QueryResolvers, SubscriptionResolvers } from '../generated/resolvers.ts';

type Roles = readonly UserRole[];

const SUPERVISION: Roles = ['SUPERVISION'];
const EXCHANGE: Roles = ['SUPERVISION', 'SURVEILLANCE'];
/** § 12(2), and supervision on a trader's instruction (§ 13). */
const TRADERS: Roles = ['TRADER', 'ALGO', 'SUPERVISION'];
const RISK_MANAGERS: Roles = ['RISK_MANAGER'];
const LIMIT_HOLDERS: Roles = ['RISK_MANAGER', 'SUPERVISION'];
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
    quotes: EVERYONE,
    dailyStatistics: EVERYONE,
    candles: EVERYONE,
    limits: EVERYONE,
    halts: EVERYONE,
    notices: EVERYONE,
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
    listCombination: SUPERVISION,
    setSettlementPrice: SUPERVISION,
    placeOrder: TRADERS,
    modifyOrder: TRADERS,
    cancelOrder: TRADERS,
    cancelOrders: TRADERS,
    submitOrders: TRADERS,
    enterQuote: TRADERS,
    enterQuotes: TRADERS,
    modifyQuotes: TRADERS,
    cancelQuotes: TRADERS,
    suspendQuotes: TRADERS,
    reactivateQuotes: TRADERS,
    setOrderLimit: LIMIT_HOLDERS,
    setPositionLimit: LIMIT_HOLDERS,
    setCashLimit: LIMIT_HOLDERS,
    setOrderLimitException: RISK_MANAGERS,
    setUserGroup: RISK_MANAGERS,
    setProductAccess: RISK_MANAGERS,
    setKillSwitch: RISK_MANAGERS,
    setMaxLimitExceptions: SUPERVISION,
    halt: SUPERVISION,
    resume: SUPERVISION,
    deleteOrder: SUPERVISION,
    deleteMemberOrders: SUPERVISION,
    publishNotice: SUPERVISION,
  },
  Subscription: {
    fills: EVERYONE,
    orderChanges: EVERYONE,
    trades: EVERYONE,
    depth: EVERYONE,
    phaseChanges: EVERYONE,
    notices: EVERYONE,
  },
};
