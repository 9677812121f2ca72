import { entryId } from '../book/entry-id.ts';
import type { Market } from '../book/market.ts';
import { findUncrossing, type Uncrossing } from '../book/uncrossing.ts';
import { impliedEntries } from '../markets/gas/implied.ts';
import { impliedLevel } from '../matching/liquidity.ts';
import { shownQuantity } from '../records/order.ts';
import type { State } from '../state/state.ts';
import type { Price } from '../values/price.ts';
import { isWithinLimit, opposite, type Side } from '../values/side.ts';

export interface PriceLevel {
  readonly price: Price;
  readonly quantity: number;
  /** § 21(3): the part that comes from quotes. */
  readonly quoteQuantity: number;
}

export interface BookEntry {
  readonly id: string;
  readonly price: Price;
  readonly quantity: number;
  readonly isQuote: boolean;
  readonly allOrNone: boolean;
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

export function viewBook(state: State, market: Market, depth: number): BookView {
  return {
    instrumentId: market.id,
    position: state.journal.position,
    bids: viewSide(state, market, 'BUY', depth),
    asks: viewSide(state, market, 'SELL', depth),
    indicative: market.phase === 'TRADING' || !market.rules.matches ? null : (findUncrossing(market) ?? null),
  };
}

/** The book of an instrument that has expired. */
export function emptyBook(instrumentId: string, position: number): BookView {
  return { instrumentId, position, bids: EMPTY_SIDE, asks: EMPTY_SIDE, indicative: null };
}

function viewSide(state: State, market: Market, side: Side, depth: number): BookSideView {
  const bookSide = market.side(side);
  const levels: PriceLevel[] = [];
  const entries: BookEntry[] = [];
  for (const level of bookSide.levels()) {
    if (levels.length === depth) break;
    const { price, quantity } = level;
    levels.push({ price, quantity, quoteQuantity: bookSide.quotedAt(price) });
    for (const order of level) {
      if (entries.length === MAX_BOOK_ENTRIES) break;
      const marks = { isQuote: order.isQuote, allOrNone: order.condition === 'ALL_OR_NONE', implied: false };
      entries.push({ id: entryId(market, [order]), price, quantity: shownQuantity(order), ...marks });
    }
  }
  const implied = viewImplied(state, market, side);
  const [best] = implied;
  return {
    levels,
    marketQuantity: bookSide.unlimited.quantity,
    implied: best ? { price: best.price, quantity: best.quantity, quoteQuantity: 0 } : null,
    entries: implied.reduce((all, entry) => withImplied(all, side, entry), entries),
  };
}

/** Where orders are aggressed, each implied entry stands for itself. Where they are matched, one stands for the best price. */
function viewImplied(state: State, market: Market, side: Side): BookEntry[] {
  const marks = { isQuote: false, implied: true };
  if (!market.rules.matches) {
    return impliedEntries(state, market, side).map(({ id, price, quantity, allOrNone }) => ({
      id,
      price,
      quantity,
      allOrNone,
      ...marks,
    }));
  }
  const level = impliedLevel(market, side);
  return level ? [{ id: `${side}@${market.id}`, ...level, allOrNone: false, ...marks }] : [];
}

/** § 25(3): at one price, the book's own orders come first. */
function withImplied(entries: readonly BookEntry[], side: Side, implied: BookEntry): BookEntry[] {
  const ahead = entries.filter(({ price }) => isWithinLimit(opposite(side), price, implied.price));
  return [...ahead, implied, ...entries.slice(ahead.length)].slice(0, MAX_BOOK_ENTRIES);
}
