import { expectEqual } from '../support/expect-equal.js';
import { isWithin, otherSide, productOf } from '../support/instruments.js';
import { Tape } from '../support/tape.js';

export const title =
  '§ 26 no market order trades beyond its range or, in an option, beyond both the quotes and the limits';

export const kinds = ['books', 'postTrade'];
export const runs = 150;

export function watch(floor) {
  const tape = new Tape(floor);

  /** A quote still bounds the market order that has just used it up. */
  function boundsOf({ instrumentId, side }) {
    if (productOf(tape, instrumentId).kind !== 'OPTION') return [tape.rangeEnd(instrumentId, side)];
    const quotes = [
      ...tape.orders.values(),
      ...tape.entry.events.flatMap(({ order }) => (order?.status === 'FILLED' ? order : [])),
    ].filter((order) => order.isQuote && order.instrumentId === instrumentId && order.side === otherSide(side));
    return [tape.queue(instrumentId, side).price, ...quotes.map(({ price }) => price)];
  }

  function beforeMatch({ kind, parties }) {
    if (kind === 'CALL_AUCTION') return;
    const isBounded = ({ order, price }) => boundsOf(order).some((bound) => isWithin(order.side, price, bound));
    expectEqual(
      parties.filter((party) => party.order.price === null && !isBounded(party)),
      [],
    );
  }

  return (reply) => tape.follow(reply, { beforeMatch });
}
