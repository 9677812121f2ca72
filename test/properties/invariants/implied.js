import { formatPrice } from '../../../src/exchange/values/price.ts';
import { expectEqual } from '../support/expect-equal.js';
import { isWithin, lotOf, MILLIONTHS, productOf, SIDES, signOf, unfilled } from '../support/instruments.js';
import { amountOf, matchesOf } from '../support/matches.js';
import { syntheticOffers } from '../support/reference-paths.js';
import { OUTSIDER, pick } from '../support/scene.js';
import { quantityOf, total } from '../support/tally.js';
import { Tape } from '../support/tape.js';

export const title = '§ 25(3) the book shows the best implied price, and a taker gets that price and quantity';

export const kinds = ['books'];

const LOTS = 60;

/** Sends a large order to a copy of the exchange. Returns what it took, unless a limit or self-match got in the way. */
function probe(floor, { id, side, implied }) {
  const exchange = floor.store.loadExchange();
  const step = floor.store.row('instruments', id).legs ? MILLIONTHS / 2 : productOf(floor.store, id).tickSize;
  const limit = signOf(side) * Math.ceil((signOf(side) * implied.price) / step) * step;
  const terms = { instrument: id, side, quantity: LOTS * lotOf(floor.store, id), price: formatPrice(limit) };
  const input = { ...terms, account: 'M1', condition: 'IMMEDIATE_OR_CANCEL' };
  const { order } = exchange.apply({ kind: 'placeOrder', input, userId: OUTSIDER }, floor.now).outcome;
  const events = exchange.takeChanges().entries.flatMap((entry) => entry.events);
  if (order === undefined || events.some((event) => event.order?.cancelReason === 'SELF_MATCH')) return undefined;
  let open = terms.quantity;
  return matchesOf(events)
    .filter(({ taker }) => taker.order.id === order.id)
    .map(({ taker, makers }) => {
      const quantity = open - unfilled(taker.order);
      open -= quantity;
      return { quantity, price: amountOf(taker) / quantity, makers: makers.map((maker) => maker.order) };
    });
}

function expectToGet(floor, tape, shown) {
  const { id, side, implied } = shown;
  const taken = probe(floor, shown)?.filter(({ makers }) => makers[0].instrumentId !== id);
  if (taken === undefined) return;
  // The book shows the top orders. Rounding, an odd lot that leaves or a contract's first trade can bring in others.
  const isAtTop = ({ instrumentId, side, price }) =>
    price === null ? tape.admitsMarketOrders(instrumentId) : price === tape.queue(instrumentId, side).price;
  const atPrice = taken.filter(({ price }) => isWithin(side, price, implied.price));
  expectEqual(taken[0]?.price + 0, implied.price + 0);
  if (atPrice.every(({ makers }) => makers.every(isAtTop))) expectEqual(total(atPrice, quantityOf), implied.quantity);
}

export function watch(floor) {
  const tape = new Tape(floor);
  return (reply) => {
    tape.follow(reply);
    if (reply.eventsOf('DepthChanged').length === 0) return;
    const trading = tape.instruments.filter(({ phase }) => phase === 'TRADING');
    const shown = trading.flatMap(({ id }) => {
      const { bids, asks } = floor.market(id).book;
      return SIDES.map((side) => ({ id, side, implied: (side === 'BUY' ? asks : bids).implied }));
    });
    const hidden = ({ id, side, implied }) =>
      syntheticOffers(tape, id, side)
        .filter(({ price }) => implied === null || !isWithin(side, implied.price, price))
        .map(({ price, books }) => `${side} ${id} at ${price} through [${books}]`);
    expectEqual(shown.flatMap(hidden), []);

    // Market orders that wait in the same book would take first, or be met first.
    const isFree = ({ id }) => SIDES.every((each) => tape.queue(id, each).unlimited.length === 0);
    const chosen = pick(
      shown.filter((each) => each.implied && isFree(each)),
      reply.changes.venue.position,
    );
    if (chosen) expectToGet(floor, tape, chosen);
  };
}
