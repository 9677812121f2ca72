// What stands behind each GraphQL type. The generator maps a type to the export of the same name.
import type { DepthChange } from '../exchange/book/book-side.ts';
import type { Order } from '../exchange/book/order.ts';
import type { Uncrossing } from '../exchange/book/uncrossing.ts';
import type { BookEntry, BookSideView, BookView, PriceLevel } from '../exchange/book/view.ts';
import type { EventOf } from '../exchange/events.ts';
import type { Position } from '../exchange/positions/position.ts';
import type { Fill, Trade } from '../exchange/positions/trade.ts';
import type { Instrument, OptionType } from '../exchange/reference/instruments.ts';
import type { Member } from '../exchange/reference/members.ts';
import type { Product } from '../exchange/reference/products.ts';
import type { SettlementPrice } from '../exchange/reference/settlement-prices.ts';
import type { User } from '../exchange/reference/users.ts';
import type { StoredEntry } from '../store/journal-search.ts';
import type { Stamped } from './streams.ts';

export type {
  BookEntry,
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

export type OrderBook = BookView;
export type BookSide = BookSideView;
export type IndicativePrice = Uncrossing;
export type JournalEntry = StoredEntry;
export type OrderChange = Stamped<EventOf<'OrderChanged'>>;
export type PhaseChange = Stamped<EventOf<'PhaseChanged'>>;

export interface DepthUpdate {
  readonly position: number;
  readonly snapshot: boolean;
  readonly changes: readonly DepthChange[];
}

export interface OptionSeries {
  readonly type: OptionType;
  readonly strike: number;
  readonly underlyingId: string;
}
