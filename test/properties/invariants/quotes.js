import { expectEqual } from '../support/expect-equal.js';
import { unfilled } from '../support/instruments.js';
import { booksOf, levelOf, tally } from '../support/tally.js';

export const title = "§ 21 a quote's bid stays below its ask, its orders end with it, and the book shows them apart";

export const watch = (floor) => () => {
  const orders = floor.rows('orders').filter(({ isQuote, status }) => isQuote && status === 'OPEN');
  const active = floor.rows('quotes').filter(({ status }) => status === 'ACTIVE');
  const priceOf = (id) => orders.find((order) => order.id === id)?.price;
  const shown = booksOf(floor).flatMap(({ instrumentId, bids, asks }) =>
    Object.entries({ BUY: bids, SELL: asks }).flatMap(([side, { levels }]) =>
      levels.map((level) => ({ ...level, instrumentId, side })),
    ),
  );
  expectEqual(
    {
      crossed: active.filter(({ bidOrderId, askOrderId }) => priceOf(bidOrderId) >= priceOf(askOrderId)),
      orphans: orders.filter(
        ({ id }) => !active.some(({ bidOrderId, askOrderId }) => [bidOrderId, askOrderId].includes(id)),
      ),
      shown: tally(shown, levelOf, ({ quoteQuantity }) => quoteQuantity),
    },
    { crossed: [], orphans: [], shown: tally(orders, levelOf, unfilled) },
  );
};
