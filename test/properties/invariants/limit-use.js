import { dayOf } from '../../../src/exchange/calendar/time.ts';
import { TRADERS } from '../../support/floor.js';
import { exposure, positionUse } from '../support/limit-use.js';
import { pick } from '../support/scene.js';

export const title = '§ 23(4) the use of the limits equals a recount from the tables';

export const watch = (floor) => (reply) => {
  const { store, exchange } = floor;
  const member = pick(TRADERS, reply.changes.venue.position);
  const orders = store.rows('orders').filter(({ status }) => status === 'OPEN');
  const records = { orders, fills: store.rows('fills'), today: dayOf(floor.now) };
  const uses = store
    .rows('products')
    .map(({ id }) => ({ productId: id, tradingType: 'ORDER_BOOK', ...positionUse(store, records, member, id) }))
    .filter(({ bought, sold, openBuys, openSells }) => bought + sold + openBuys + openSells > 0)
    .sort((a, b) => (a.productId < b.productId ? -1 : 1));
  expect(exchange.limits(member)).toMatchObject({
    positionUse: uses,
    cashUse: [{ scope: 'DERIVATIVES', exposure: exposure(store, records.fills, member).toFixed() }],
  });
};
