import { expectEqual } from '../support/expect-equal.js';
import { isWithin, otherSide, productOf, SIDES, unfilled } from '../support/instruments.js';
import { offersTo } from '../support/reference-paths.js';
import { total } from '../support/tally.js';
import { Tape } from '../support/tape.js';

export const title = '§ 25(2)-(3), § 26 no limit or market order is left that could trade, directly or through a path';

export const kinds = ['books', 'postTrade'];
export const runs = 150;

/** § 26(2): in an option, the worst quote on the other side. */
function boundOf(tape, id, side) {
  if (productOf(tape, id).kind !== 'OPTION') return tape.rangeEnd(id, side);
  return tape.queue(id, otherSide(side)).limited.findLast(({ isQuote }) => isQuote)?.price;
}

function executable(tape, id, side) {
  const { unlimited, best, price } = tape.queue(id, side);
  if (unlimited.length + best.length === 0) return [];
  const reaches = (offer, orders, limit) => offer.unit <= total(orders, unfilled) && isWithin(side, offer.price, limit);
  return offersTo(tape, id, side)
    .filter((offer) => reaches(offer, best, price) || reaches(offer, unlimited, boundOf(tape, id, side)))
    .map((offer) => `${side} ${id} at ${offer.price} through [${offer.books}]`);
}

export function watch(floor) {
  const tape = new Tape(floor);
  return (reply) => {
    tape.follow(reply);
    if (reply.rejection) return;
    const trading = tape.instruments.filter(({ phase }) => phase === 'TRADING');
    expectEqual(
      trading.flatMap(({ id }) => SIDES.flatMap((side) => executable(tape, id, side))),
      [],
    );
  };
}
