import { contentsOfBooks, levelOf, quantityOf, tally } from '../support/tally.js';

export const title = '§ 25 quantity is conserved between orders, books, trades and fills';

const byId = ({ id }) => id;
const unfilled = ({ quantity, filledQuantity }) => quantity - filledQuantity;

export const watch = (floor) => () => {
  const [orders, trades, fills] = ['orders', 'trades', 'fills'].map((table) => floor.rows(table));
  const open = orders.filter(({ status }) => status === 'OPEN');
  const resting = tally(open, levelOf, unfilled);
  const traded = tally(trades, byId, quantityOf);
  const filledBy = (field, isWanted) => tally(fills.filter(isWanted), (fill) => fill[field], quantityOf);

  expect({
    levels: tally(contentsOfBooks(floor, 'levels'), levelOf, quantityOf),
    entries: tally(contentsOfBooks(floor, 'entries'), levelOf, quantityOf),
    bought: filledBy('tradeId', ({ side }) => side === 'BUY'),
    sold: filledBy('tradeId', ({ side }) => side === 'SELL'),
    filled: filledBy('orderId', ({ orderId }) => orderId !== null),
    misstated: orders.filter((order) => (order.status === 'FILLED' ? unfilled(order) !== 0 : unfilled(order) <= 0)),
  }).toEqual({
    levels: resting,
    entries: resting,
    bought: traded,
    sold: traded,
    filled: tally(orders, byId, ({ filledQuantity }) => filledQuantity),
    misstated: [],
  });
};
