import { expectEqual } from '../support/expect-equal.js';
import { matchesOf } from '../support/matches.js';

export const title = 'outside auctions, an order with self-match prevention never trades with its own member';

export const watch = (floor) => (reply) => {
  const isGuarded = ({ orderId }) => floor.store.row('orders', orderId).selfMatchPrevention !== null;
  for (const { kind, trades, fills } of matchesOf(reply.events)) {
    const own = trades.filter(({ buyerId, sellerId }) => buyerId === sellerId && kind !== 'CALL_AUCTION');
    expectEqual(
      fills.filter((fill) => isGuarded(fill) && own.some(({ id }) => id === fill.tradeId)),
      [],
    );
  }
};
