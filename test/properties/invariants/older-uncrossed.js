import { expectEqual } from '../support/expect-equal.js';
import { isWithin, legsOf, otherSide, productOf, SIDES } from '../support/instruments.js';
import { offersTo } from '../support/reference-paths.js';
import { Tape } from '../support/tape.js';

export const title =
  '0028a § 27(2), § 42(2) no book is crossed in continuous trading, nor a spread with the legs that it may trade with';

export const kinds = ['calls', 'olderBooks', 'optionCombinations'];
export const runs = 150;

/** 0028a § 42(2)-(3), 2013 § 38(2). */
function restsAgainstLegs(tape, id) {
  const { kind, release } = productOf(tape, id);
  const products = legsOf(tape, id).map(({ instrumentId }) => productOf(tape, instrumentId).id);
  return kind === 'FUTURE' && products.length === 2 && (release === 'R2013' || products[0] === products[1]);
}

function executable(tape, id, side) {
  const { unlimited, price } = tape.queue(id, side);
  const facesAll = unlimited.length > 0 && productOf(tape, id).marketModel === 'CONTINUOUS_WITH_AUCTIONS';
  if (facesAll) return tape.queue(id, otherSide(side)).limited;
  if (price === undefined) return [];
  return offersTo(tape, id, side).filter(
    (offer) => isWithin(side, offer.price, price) && (offer.books.length === 0 || restsAgainstLegs(tape, id)),
  );
}

export function watch(floor) {
  const tape = new Tape(floor);
  return (reply) => {
    tape.follow(reply);
    const trading = tape.instruments.filter(({ phase }) => phase === 'TRADING');
    expectEqual(
      trading.flatMap(({ id }) => SIDES.flatMap((side) => executable(tape, id, side))),
      [],
    );
  };
}
