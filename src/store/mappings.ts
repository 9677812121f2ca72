import type { Records, TableName } from '../exchange/state/tables.ts';
import { Prisma, type PrismaClient } from './generated/client.ts';
import { day, decimal, instant, integer, json, Mapping, price } from './mapping.ts';

/** The Prisma model behind each of the exchange's tables. */
interface Models {
  members: 'member';
  users: 'user';
  credentials: 'credential';
  calendarOverrides: 'calendarOverride';
  tradingDayOverrides: 'tradingDayOverride';
  products: 'product';
  instruments: 'instrument';
  settlementPrices: 'settlementPrice';
  orders: 'order';
  trades: 'trade';
  fills: 'fill';
  positions: 'position';
  quotes: 'quote';
  orderLimits: 'orderLimit';
  orderLimitExceptions: 'orderLimitException';
  positionLimits: 'positionLimit';
  dailyVolumes: 'dailyVolume';
  cashLimits: 'cashLimit';
  productAccess: 'productAccess';
  killSwitches: 'killSwitch';
  halts: 'halt';
  notices: 'notice';
}

export type RowOf<T extends TableName> = Prisma.Result<PrismaClient[Models[T]], object, 'findFirstOrThrow'> &
  Record<keyof Records[T], unknown>;

export const mappings: { readonly [T in TableName]: Mapping<Records[T], RowOf<T>> } = {
  members: new Mapping('members', Prisma.MemberScalarFieldEnum, ['id'], {}),
  users: new Mapping('users', Prisma.UserScalarFieldEnum, ['id'], {}),
  credentials: new Mapping('credentials', Prisma.CredentialScalarFieldEnum, ['userId'], {}),
  calendarOverrides: new Mapping('calendar_overrides', Prisma.CalendarOverrideScalarFieldEnum, ['calendar', 'date'], {
    date: day,
  }),
  tradingDayOverrides: new Mapping(
    'trading_day_overrides',
    Prisma.TradingDayOverrideScalarFieldEnum,
    ['productId', 'date'],
    { date: day },
  ),
  products: new Mapping('products', Prisma.ProductScalarFieldEnum, ['id'], {
    tickSize: price,
    hours: json(),
    marketOrderRange: price,
    priceBand: price,
    maxOrderValue: decimal,
    marginPerContract: decimal,
  }),
  instruments: new Mapping('instruments', Prisma.InstrumentScalarFieldEnum, ['id'], {
    expiresAt: instant,
    firstDeliveryDay: day,
    lastDeliveryDay: day,
    contractVolume: decimal,
    strike: price,
    settlementPrice: price,
    settlementDate: day,
    lastPrice: price,
    legs: json(),
  }),
  settlementPrices: new Mapping('settlement_prices', Prisma.SettlementPriceScalarFieldEnum, ['instrumentId', 'date'], {
    date: day,
    price,
  }),
  orders: new Mapping('orders', Prisma.OrderScalarFieldEnum, ['id'], {
    id: integer,
    price,
    stopPrice: price,
    triggeredAt: instant,
    validUntil: day,
    enteredAt: instant,
    closedAt: instant,
    rank: integer,
    position: integer,
  }),
  trades: new Mapping('trades', Prisma.TradeScalarFieldEnum, ['id'], {
    id: integer,
    price,
    linkId: integer,
    contractVolume: decimal,
    executedAt: instant,
    position: integer,
  }),
  fills: new Mapping('fills', Prisma.FillScalarFieldEnum, ['id'], {
    id: integer,
    tradeId: integer,
    orderId: integer,
    price,
    executedAt: instant,
    position: integer,
  }),
  positions: new Mapping('positions', Prisma.PositionScalarFieldEnum, ['memberId', 'instrumentId', 'account'], {
    long: integer,
    short: integer,
    premium: decimal,
  }),
  quotes: new Mapping('quotes', Prisma.QuoteScalarFieldEnum, ['id'], {
    bidOrderId: integer,
    askOrderId: integer,
    suspended: json(),
  }),
  orderLimits: new Mapping('order_limits', Prisma.OrderLimitScalarFieldEnum, ['id'], {}),
  orderLimitExceptions: new Mapping('order_limit_exceptions', Prisma.OrderLimitExceptionScalarFieldEnum, ['id'], {}),
  positionLimits: new Mapping('position_limits', Prisma.PositionLimitScalarFieldEnum, ['id'], {}),
  dailyVolumes: new Mapping(
    'daily_volumes',
    Prisma.DailyVolumeScalarFieldEnum,
    ['date', 'memberId', 'productId', 'tradingType'],
    { date: day, bought: integer, sold: integer },
  ),
  cashLimits: new Mapping('cash_limits', Prisma.CashLimitScalarFieldEnum, ['id'], { amount: decimal }),
  productAccess: new Mapping('product_access', Prisma.ProductAccessScalarFieldEnum, ['memberId', 'productId'], {}),
  killSwitches: new Mapping('kill_switches', Prisma.KillSwitchScalarFieldEnum, ['id'], {}),
  halts: new Mapping('halts', Prisma.HaltScalarFieldEnum, ['id'], { since: instant, endsAt: instant }),
  notices: new Mapping('notices', Prisma.NoticeScalarFieldEnum, ['id'], { id: integer, at: instant }),
};

/** The records behind the rows of a query. */
export async function records<T extends TableName>(table: T, query: Promise<RowOf<T>[]>): Promise<Records[T][]> {
  return (await query).map(mappings[table].read);
}
