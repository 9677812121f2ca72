import { expectEqual } from '../support/expect-equal.js';
import { isWithin, otherSide, productOf, signOf } from '../support/instruments.js';
import { impliedPrices } from '../support/reference-paths.js';
import { Tape } from '../support/tape.js';

export const title =
  '§ 26, 0028a § 40 no market order trades beyond its range or, in an option, beyond both the quotes and the limits';

export const kinds = ['books', 'postTrade', 'olderBooks', 'optionCombinations'];
export const runs = 150;

export function watch(floor) {
  const tape = new Tape(floor);
  const isOption = (id) => productOf(tape, id).kind === 'OPTION';

  /** Whether a limit order on this side would pay the price too, in the book or through a path. */
  function isMetByLimit({ instrumentId, side }, price) {
    const implied = impliedPrices(tape, instrumentId, side);
    return [tape.queue(instrumentId, side).price, ...implied].some((limit) => isWithin(side, price, limit));
  }

  /** A quote still bounds the market order that has just used it up. */
  function isWithinQuotes({ instrumentId, side }, price) {
    return [
      ...tape.orders.values(),
      ...tape.entry.events.flatMap(({ order }) => (order?.status === 'FILLED' ? order : [])),
    ]
      .filter((order) => order.isQuote && order.instrumentId === instrumentId && order.side === otherSide(side))
      .some((quote) => isWithin(side, price, quote.price));
  }

  function isInRange({ order, price }) {
    const { instrumentId: id, side } = order;
    if (isOption(id)) return isMetByLimit(order, price) || isWithinQuotes(order, price);
    if (tape.goesByContractPrice(id)) return tape.isNear(id, price) || isMetByLimit(order, price);
    return isWithin(side, price, tape.rangeEnd(id, side));
  }

  function isInRangeOfAuction({ order, price }) {
    const { instrumentId: id, side } = order;
    const { crossingAt, [side]: own } = tape.beforeAuction(id, price);
    if (isOption(id)) return isWithin(side, price, own.price) || isWithinQuotes(order, price);
    if (tape.goesByContractPrice(id)) return tape.isNear(id, price, crossingAt);
    const range = productOf(tape, id).marketOrderRange ?? Infinity;
    // The range around the reference price is left to the tests of the rule.
    return own.price === undefined || isWithin(side, price, own.price + signOf(side) * range);
  }

  function beforeMatch({ kind, parties }) {
    const holds = kind === 'CALL_AUCTION' ? isInRangeOfAuction : isInRange;
    expectEqual(
      parties.filter((party) => party.order.price === null && !holds(party)),
      [],
    );
  }

  return (reply) => tape.follow(reply, { beforeMatch });
}
