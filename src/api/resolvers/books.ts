import { openQuantity } from '../../exchange/records/order.ts';
import { formatOptionalPrice } from '../../exchange/values/price.ts';
import { MAX_TOTAL_QUANTITY } from '../../exchange/values/quantity.ts';
import { quoted } from '../../exchange/values/rejection.ts';
import type { Side } from '../../exchange/values/side.ts';
import { emptyBook, type BookSideView, type BookView } from '../../exchange/views/book.ts';
import type { Context } from '../context.ts';
import { badInput } from '../errors.ts';
import type { Resolvers } from '../generated/resolvers.ts';
import type { DepthUpdate } from '../models.ts';
import { checkSize } from '../pages.ts';
import { EventStream, startOfStream, subscription } from '../streams/events.ts';
import { cursorOf, priceOf } from './common.ts';

export const books: Resolvers = {
  Query: {
    orderBook: (_, { instrument, depth }, context) => readBook(context, instrument, checkSize('depth', depth)),
  },
  Subscription: {
    depth: subscription(async ({ instrument, after }, context) => {
      const book = await readBook(context, instrument, after == null ? Infinity : 0);
      if (book === null) throw badInput(`There is no instrument ${quoted(instrument)}.`);
      return new EventStream<'DepthChanged', DepthUpdate>(
        context,
        after == null ? book.position : startOfStream(context, after),
        {
          kinds: ['DepthChanged'],
          subject: instrument,
          select: (event) => (event.instrumentId === instrument ? event : undefined),
        },
        after == null ? [snapshotOf(book)] : [],
      );
    }),
  },
  OrderBook: { cursor: cursorOf },
  BookSide: { marketQuantity: ({ marketQuantity }) => shown(marketQuantity) },
  PriceLevel: {
    price: priceOf,
    quantity: ({ quantity }) => shown(quantity),
    quoteQuantity: ({ quoteQuantity }) => shown(quoteQuantity),
  },
  BookEntry: {
    price: priceOf,
    hiddenQuantity: ({ order, quantity }) => (order ? openQuantity(order) - quantity : null),
  },
  IndicativePrice: {
    price: priceOf,
    quantity: ({ quantity }) => String(quantity),
    surplus: ({ surplus }) => String(Math.abs(surplus)),
    surplusSide: ({ surplus }) => (surplus === 0 ? null : surplus > 0 ? 'BUY' : 'SELL'),
  },
  DepthUpdate: { cursor: cursorOf, snapshot: ({ snapshot }) => snapshot ?? false },
  DepthChange: { price: ({ price }) => formatOptionalPrice(price), quantity: ({ quantity }) => shown(quantity) },
};

/** Several members together can put more at one price than an Int holds. */
function shown(quantity: number): number {
  return Math.min(quantity, MAX_TOTAL_QUANTITY);
}

async function readBook(
  { sequencer, loaders, feed }: Context,
  instrumentId: string,
  depth: number,
): Promise<BookView | null> {
  const book = await sequencer.view('orderBook', instrumentId, depth);
  if (book) return book;
  const instrument = await loaders.instruments.find(instrumentId);
  return instrument?.phase === 'EXPIRED' ? emptyBook(instrumentId, feed.head) : null;
}

function snapshotOf({ position, bids, asks }: BookView): DepthUpdate {
  const levels = (side: Side, view: BookSideView) =>
    [{ price: null, quantity: view.marketQuantity }, ...view.levels]
      .filter(({ quantity }) => quantity > 0)
      .map((level) => ({ side, ...level }));
  return { position, snapshot: true, changes: [...levels('BUY', bids), ...levels('SELL', asks)] };
}
