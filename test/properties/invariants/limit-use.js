import { dayOf } from '../../../src/exchange/values/time.ts';
import { TRADERS } from '../../support/floor.js';
import { gasExposure } from '../support/gas-exposure.js';
import { SIDES } from '../support/instruments.js';
import { exposure, positionUse } from '../support/limit-use.js';
import { broker, pick, withStatus } from '../support/scene.js';
import { Tape } from '../support/tape.js';

export const title = '§ 23(4) the use of the limits equals a recount, for the order book and for registration';

/** The sides of pending offers that are confirmed, and the open volume bids, in the shape of orders. */
function commitments(store) {
  const offered = store
    .rows('registrations')
    .filter(withStatus('PENDING'))
    .flatMap(({ sides, items }) =>
      SIDES.filter((side) => sides[side].commitment).flatMap((side) =>
        items.map((item) => ({ ...item, side, memberId: sides[side].memberId, filledQuantity: 0 })),
      ),
    );
  return [...offered, ...store.rows('volumeBids').filter(withStatus('OPEN'))];
}

export function watch(floor) {
  const { store } = floor;
  const tape = new Tape(floor);
  const members = [...TRADERS, broker].filter((id) => store.row('members', id));
  return (reply) => {
    tape.follow(reply);
    const member = pick(members, reply.changes.venue.position);
    const { fills } = tape;
    const open = { ORDER_BOOK: store.rows('orders').filter(withStatus('OPEN')), REGISTRATION: commitments(store) };
    const productIds = store.rows('products').map(({ id }) => id);
    const uses = productIds.sort().flatMap((productId) =>
      Object.entries(open).map(([tradingType, orders]) => ({
        productId,
        tradingType,
        ...positionUse(tape, { orders, fills, today: dayOf(floor.now) }, member, productId, tradingType),
      })),
    );
    expect(floor.exchange.limits(member)).toMatchObject({
      positionUse: uses.filter(({ bought, sold, openBuys, openSells }) => bought + sold + openBuys + openSells > 0),
      cashUse: [
        { scope: 'DERIVATIVES', exposure: exposure(tape, fills, member).toFixed() },
        { scope: 'GAS_SPOT', exposure: gasExposure(floor, tape, member).toFixed() },
        { scope: 'AUCTIONS', exposure: '0' },
      ],
    });
  };
}
