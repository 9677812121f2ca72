import { expectEqual } from '../support/expect-equal.js';
import { isWithin, legsOf, MILLIONTHS, productOf } from '../support/instruments.js';
import { Tape } from '../support/tape.js';

export const title =
  '§ 30(1), § 34(1) nobody trades unasked or at a price other than the one they named, and no book is crossed';

export const kinds = ['gas', 'olderAggressing'];

export function watch(floor) {
  const tape = new Tape(floor);
  const mayCross = (id) => legsOf(tape, id).every((leg) => productOf(tape, leg.instrumentId).crossingAllowed);
  const isCrossed = ({ id }) => !mayCross(id) && tape.queue(id, 'BUY').price >= tape.queue(id, 'SELL').price;

  function beforeMatch({ makers, taker: { order, price } }) {
    const { kind, input } = tape.entry;
    // Price volume names a bound, and deal volume no price.
    const isAsNamed =
      kind === 'aggressOrder'
        ? price === Math.round(input.price * MILLIONTHS)
        : isWithin(order.side, price, order.price ?? price);
    const repriced = makers.filter((maker) => maker.price !== tape.orders.get(maker.order.id).price);
    expectEqual([order.condition, isAsNamed, repriced], ['FILL_OR_KILL', true, []]);
  }

  return (reply) => {
    tape.follow(reply, { beforeMatch });
    expectEqual(tape.instruments.filter(isCrossed), []);
  };
}
