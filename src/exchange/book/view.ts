import type { Price } from '../numbers/price.ts';
import type { BookSide } from './book-side.ts';
import type { Market } from './market.ts';
import { openQuantity } from './order.ts';
import { findUncrossing, type Uncrossing } from './uncrossing.ts';

export interface PriceLevel {
  readonly price: Price;
  readonly quantity: number;
}

export interface BookEntry extends PriceLevel {
  /** The order's rank, so that nobody can follow an order from one price to the next. */
  readonly id: string;
}

export interface BookSideView {
  readonly levels: readonly PriceLevel[];
  readonly entries: readonly BookEntry[];
}

/** A copy of a book that names nobody. */
export interface BookView {
  readonly instrumentId: string;
  /** The journal position that it reflects. */
  readonly position: number;
  readonly bids: BookSideView;
  readonly asks: BookSideView;
  readonly indicative: Uncrossing | null;
}

export const MAX_BOOK_ENTRIES = 1000;

const EMPTY_SIDE: BookSideView = { levels: [], entries: [] };

export function viewBook(market: Market, depth: number, position: number): BookView {
  return {
    instrumentId: market.id,
    position,
    bids: viewSide(market.bids, depth),
    asks: viewSide(market.asks, depth),
    indicative: market.phase === 'TRADING' ? null : (findUncrossing(market) ?? null),
  };
}

/** The book of an instrument that has expired. */
export function emptyBook(instrumentId: string, position: number): BookView {
  return { instrumentId, position, bids: EMPTY_SIDE, asks: EMPTY_SIDE, indicative: null };
}

function viewSide(side: BookSide, depth: number): BookSideView {
  const levels: PriceLevel[] = [];
  const entries: BookEntry[] = [];
  for (const level of side.levels()) {
    if (levels.length === depth) break;
    levels.push({ price: level.price, quantity: level.quantity });
    for (const order of level) {
      if (entries.length === MAX_BOOK_ENTRIES) break;
      entries.push({ id: String(order.rank), price: level.price, quantity: openQuantity(order) });
    }
  }
  return { levels, entries };
}
