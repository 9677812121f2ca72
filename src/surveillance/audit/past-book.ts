import { BookSide } from '../../exchange/book/book-side.ts';
import { entryId } from '../../exchange/book/entry-id.ts';
import { isInBook, shownQuantity, type Order } from '../../exchange/records/order.ts';
import { sortedByRank } from '../../exchange/values/keys.ts';
import type { Side } from '../../exchange/values/side.ts';
import type { Instant } from '../../exchange/values/time.ts';
import {
  emptyBook,
  MAX_BOOK_ENTRIES,
  type BookEntry,
  type BookSideView,
  type BookView,
} from '../../exchange/views/book.ts';
import type { Placed } from '../market/book.ts';
import type { Archive } from './archive.ts';

/** The orders are as they stood at that instant. Only a past book has them. */
export interface DisclosedEntry extends BookEntry {
  readonly order?: Order;
}

export interface DisclosedSide extends BookSideView {
  /** The stops and market orders that were waiting. */
  readonly waiting?: readonly Order[];
}

/**
 * A book after all that happened up to and including an instant: the last checkpoint, and the journal from there.
 * So it is right however far the watcher lags, and costs the same however long the history is.
 */
export async function readPastBook(
  archive: Archive,
  instrumentId: string,
  at: Instant,
  depth: number,
): Promise<BookView> {
  const position = await archive.positionAt(at);
  const checkpoint = await archive.bookSnapshot(instrumentId, position);
  const placed = JSON.parse(checkpoint.book ?? '[]') as Placed[];
  const open = new Map(placed.map(({ order }) => [order.id, order]));
  for await (const events of archive.orderEvents(instrumentId, checkpoint.position, position)) {
    for (const event of events) {
      if (event.kind !== 'OrderChanged' || event.order.instrumentId !== instrumentId) continue;
      if (event.order.status === 'OPEN') open.set(event.order.id, event.order);
      else open.delete(event.order.id);
    }
  }
  const orders = sortedByRank(open.values());
  const sideOf = (side: Side): DisclosedSide =>
    viewSide(
      side,
      orders.filter((order) => order.side === side),
      depth,
    );
  return { ...emptyBook(instrumentId, position), bids: sideOf('BUY'), asks: sideOf('SELL') };
}

function viewSide(side: Side, orders: readonly Order[], depth: number): DisclosedSide {
  const bookSide = new BookSide(side, () => undefined);
  for (const order of orders) if (isInBook(order)) bookSide.add(order);
  const levels = [...bookSide.levels()].slice(0, depth);
  return {
    levels: levels.map(({ price, quantity }) => ({ price, quantity, quoteQuantity: bookSide.quotedAt(price) })),
    marketQuantity: bookSide.unlimited.quantity,
    implied: null,
    entries: levels
      .flatMap((level) => [...level].map((order) => entryOf(order, level.price)))
      .slice(0, MAX_BOOK_ENTRIES),
    waiting: orders.filter((order) => order.price === null || !isInBook(order)).slice(0, MAX_BOOK_ENTRIES),
  };
}

function entryOf(order: Order, price: number): DisclosedEntry {
  const marks = { isQuote: order.isQuote, allOrNone: order.condition === 'ALL_OR_NONE', implied: false };
  return { id: entryId({ id: order.instrumentId }, [order]), price, quantity: shownQuantity(order), ...marks, order };
}
