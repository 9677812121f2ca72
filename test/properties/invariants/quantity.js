import { expectEqual } from '../support/expect-equal.js';
import { contractsOf, isInBook, shown, unfilled } from '../support/instruments.js';
import { contentsOfBooks, levelOf, quantityOf, tally } from '../support/tally.js';

export const title = '§ 25 quantity is conserved between orders, books and fills';

const legOf = ({ orderId, instrumentId, side }) => `${orderId} ${side} ${instrumentId}`;

export const watch = (floor) => () => {
  const orders = floor.rows('orders');
  const fills = floor.rows('fills').filter(({ orderId }) => orderId !== null);
  const open = orders.filter((order) => order.status === 'OPEN' && isInBook(order));
  const resting = tally(open, levelOf, shown);
  const filledLegs = (order) =>
    contractsOf(floor.store, order, order.filledQuantity).map((leg) => ({ ...leg, orderId: order.id }));

  expectEqual(
    {
      levels: tally(contentsOfBooks(floor, 'levels'), levelOf, quantityOf),
      entries: tally(contentsOfBooks(floor, 'entries'), levelOf, quantityOf),
      filled: tally(fills, legOf, quantityOf),
      misstated: orders.filter((order) => (order.status === 'FILLED' ? unfilled(order) !== 0 : unfilled(order) <= 0)),
    },
    {
      levels: resting,
      entries: resting,
      filled: tally(orders.flatMap(filledLegs), legOf, quantityOf),
      misstated: [],
    },
  );
};
