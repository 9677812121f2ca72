import { impliedLevel } from '../matching/offers.ts';
import type { Price } from '../numbers/price.ts';
import type { Market } from './market.ts';
import { isWithinLimit, openQuantity, opposite, type Side } from './order.ts';
import { findUncrossing, type Uncrossing } from './uncrossing.ts';

export interface PriceLevel {
  readonly price: Price;
  readonly quantity: number;
  /** § 21(3): the part that comes from quotes. */
  readonly quoteQuantity: number;
}

export interface BookEntry {
  /** The order's rank, so that nobody can follow an order from one price to the next. */
  readonly id: string;
  readonly price: Price;
  readonly quantity: number;
  readonly isQuote: boolean;
  readonly implied: boolean;
}

export interface BookSideView {
  readonly levels: readonly PriceLevel[];
  readonly marketQuantity: number;
  readonly implied: PriceLevel | null;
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

const EMPTY_SIDE: BookSideView = { levels: [], marketQuantity: 0, implied: null, entries: [] };

export function viewBook(market: Market, depth: number, position: number): BookView {
  return {
    instrumentId: market.id,
    position,
    bids: viewSide(market, 'BUY', depth),
    asks: viewSide(market, 'SELL', depth),
    indicative: market.phase === 'TRADING' ? null : (findUncrossing(market) ?? null),
  };
}

/** The book of an instrument that has expired. */
export function emptyBook(instrumentId: string, position: number): BookView {
  return { instrumentId, position, bids: EMPTY_SIDE, asks: EMPTY_SIDE, indicative: null };
}

function viewSide(market: Market, side: Side, depth: number): BookSideView {
  const bookSide = market.side(side);
  const levels: PriceLevel[] = [];
  const entries: BookEntry[] = [];
  for (const level of bookSide.levels()) {
    if (levels.length === depth) break;
    const { price, quantity } = level;
    levels.push({ price, quantity, quoteQuantity: bookSide.quotedAt(price) });
    for (const order of level) {
      if (entries.length === MAX_BOOK_ENTRIES) break;
      entries.push({
        id: String(order.rank),
        price,
        quantity: openQuantity(order),
        isQuote: order.isQuote,
        implied: false,
      });
    }
  }
  const implied = impliedLevel(market, side);
  return {
    levels,
    marketQuantity: bookSide.unlimited.quantity,
    implied: implied ? { ...implied, quoteQuantity: 0 } : null,
    entries: implied
      ? withImplied(entries, side, { ...implied, id: `implied:${market.id}:${side}`, isQuote: false, implied: true })
      : entries,
  };
}

/** § 25(3): at one price, the book's own orders come first. */
function withImplied(entries: readonly BookEntry[], side: Side, implied: BookEntry): BookEntry[] {
  const ahead = entries.filter(({ price }) => isWithinLimit(opposite(side), price, implied.price));
  return [...ahead, implied, ...entries.slice(ahead.length)].slice(0, MAX_BOOK_ENTRIES);
}
