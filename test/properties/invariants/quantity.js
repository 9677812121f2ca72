import { contractsOf, unfilled } from '../support/instruments.js';
import { contentsOfBooks, levelOf, quantityOf, tally } from '../support/tally.js';

export const title = '§ 25 quantity is conserved between orders, books, trades and fills';

const byId = ({ id }) => id;
const legOf = ({ orderId, instrumentId, side }) => `${orderId} ${side} ${instrumentId}`;

export const watch = (floor) => () => {
  const [orders, trades, fills] = ['orders', 'trades', 'fills'].map((table) => floor.rows(table));
  const open = orders.filter(({ status, type }) => status === 'OPEN' && type !== 'STOP');
  const resting = tally(open, levelOf, unfilled);
  const traded = tally(trades, byId, quantityOf);
  const filledOn = (side) =>
    tally(
      fills.filter((fill) => fill.side === side),
      ({ tradeId }) => tradeId,
      quantityOf,
    );
  const filledLegs = (order) =>
    contractsOf(floor.store, order, order.filledQuantity).map((leg) => ({ ...leg, orderId: order.id }));

  expect({
    levels: tally(contentsOfBooks(floor, 'levels'), levelOf, quantityOf),
    entries: tally(contentsOfBooks(floor, 'entries'), levelOf, quantityOf),
    bought: filledOn('BUY'),
    sold: filledOn('SELL'),
    filled: tally(fills, legOf, quantityOf),
    misstated: orders.filter((order) => (order.status === 'FILLED' ? unfilled(order) !== 0 : unfilled(order) <= 0)),
  }).toEqual({
    levels: resting,
    entries: resting,
    bought: traded,
    sold: traded,
    filled: tally(orders.flatMap(filledLegs), legOf, quantityOf),
    misstated: [],
  });
};
