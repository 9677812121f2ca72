import { expectEqual } from '../support/expect-equal.js';
import { MILLIONTHS, productOf } from '../support/instruments.js';
import { matchesOf } from '../support/matches.js';

export const title = '§ 31(3) capacity is never exceeded, and each cross-border execution is on record with its fee';

export const kinds = ['gas'];

/** In millionths. */
const FEE_STEPS = { R0072A: 1000, R0067A: 25_000 };

const routeOf = ({ fromId, toId }) => `${fromId} to ${toId}`;

export function watch(floor) {
  const offered = new Map();
  function note({ command: { kind, input }, outcome }) {
    if (kind !== 'setTransportCapacity' || outcome.rejection) return;
    const step = FEE_STEPS[productOf(floor.store, input.from).release];
    const fee = Math.ceil((input.fee * MILLIONTHS) / step) * step;
    offered.set(routeOf({ fromId: input.from, toId: input.to }), { left: input.capacity, fee, sales: [] });
  }
  floor.history.forEach(note);

  return (reply) => {
    note(floor.history.at(-1));
    const crossings = matchesOf(reply.events).filter(({ trades }) => trades.some(({ buyerId }) => buyerId === null));
    const expected = crossings.map(({ trades }) => {
      const [sale, purchase] = ['buyerId', 'sellerId'].map((party) => trades.find((trade) => trade[party] === null));
      const route = { fromId: sale.instrumentId, toId: purchase.instrumentId };
      const offer = offered.get(routeOf(route));
      offer.left -= sale.quantity;
      offer.sales.push(sale.id);
      expectEqual([offer.left >= 0, purchase.price - sale.price, purchase.quantity], [true, offer.fee, sale.quantity]);
      return { id: sale.id, purchaseId: purchase.id, ...route, quantity: sale.quantity, fee: offer.fee, at: floor.now };
    });
    for (const { trade } of reply.eventsOf('TradeChanged')) {
      const offer = [...offered.values()].find(({ sales }) => sales.includes(trade.id));
      if (offer && trade.status === 'CANCELLED') offer.left += trade.quantity;
    }
    expectEqual(reply.changes.rows.transportAllocations ?? [], expected);
    for (const row of floor.rows('transportCapacities')) expectEqual(row.capacity, offered.get(routeOf(row)).left);
  };
}
