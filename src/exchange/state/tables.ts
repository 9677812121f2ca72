import type { Order } from '../book/order.ts';
import type { CalendarOverride, TradingDayOverride } from '../calendar/business-days.ts';
import type { Position } from '../positions/position.ts';
import type { Fill, Trade } from '../positions/trade.ts';
import type { Instrument } from '../reference/instruments.ts';
import type { Member } from '../reference/members.ts';
import type { Product } from '../reference/products.ts';
import type { SettlementPrice } from '../reference/settlement-prices.ts';
import type { Credential, User } from '../reference/users.ts';
import { keyOf, Table } from './table.ts';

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
  orders: Order;
  trades: Trade;
  fills: Fill;
  positions: Position;
}

export type TableName = keyof Records;
export type Tables = { readonly [T in TableName]: Table<Records[T]> };
export type Rows = { [T in TableName]?: readonly Records[T][] };

const byId = <Id>(record: { readonly id: Id }): Id => record.id;
const never = (): boolean => false;

/** Each table with its key, and with what counts as open where not everything does. */
export function createTables(): Tables {
  const tables: Tables = {
    members: new Table<Member>(byId),
    users: new Table<User>(byId),
    credentials: new Table((credential) => credential.userId),
    calendarOverrides: new Table(({ calendar, date }) => keyOf(calendar, date)),
    tradingDayOverrides: new Table(({ productId, date }) => keyOf(productId, date)),
    products: new Table<Product>(byId),
    instruments: new Table<Instrument>(byId, ({ phase }) => phase !== 'EXPIRED'),
    settlementPrices: new Table(({ instrumentId, date }) => keyOf(instrumentId, date), never),
    orders: new Table<Order>(byId, ({ status }) => status === 'OPEN'),
    trades: new Table<Trade>(byId, never),
    fills: new Table<Fill>(byId, never),
    positions: new Table<Position>(
      ({ memberId, instrumentId, account }) => keyOf(memberId, instrumentId, account),
      isOfOpenInstrument,
    ),
  };
  function isOfOpenInstrument({ instrumentId }: { readonly instrumentId: string }): boolean {
    const instrument = tables.instruments.get(instrumentId);
    return instrument !== undefined && tables.instruments.isOpen(instrument);
  }
  return tables;
}

export const TABLE_NAMES = Object.keys(createTables()) as readonly TableName[];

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
