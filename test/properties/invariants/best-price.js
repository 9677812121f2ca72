import { expectEqual } from '../support/expect-equal.js';
import { otherSide, productOf, SIDES, signOf, unfilled } from '../support/instruments.js';
import { offersTo, precedenceOf } from '../support/reference-paths.js';
import { Tape } from '../support/tape.js';

export const title =
  '§ 25(2)-(5) a taker gets the best price: its own book first, then fewer sides, the nearest expiry and time';

export const kinds = ['books', 'olderBooks', 'optionCombinations'];

export const runs = 150;

const isBefore = (one, other) => (one.map((value, index) => value - other[index]).find(Boolean) ?? 0) < 0;

/** 0028a § 40(1), § 42: there a market order keeps to the limits in its range, and few orders may take a path. */
function offersFor(tape, { instrumentId: id, side, price }) {
  if (!['R0028A', 'R2013'].includes(productOf(tape, id).release)) return offersTo(tape, id, side);
  const isInRange = (order) => price !== null || !tape.goesByContractPrice(id) || tape.isNear(id, order.price);
  const best = tape.queue(id, otherSide(side)).limited.find(isInRange);
  return best ? [{ price: best.price, unit: 1, books: [], orders: [best] }] : [];
}

/** 0028a § 40(1), § 44(2): where two limit orders could trade, no market order is left waiting on either side. */
function waitingBehindLimits(tape, { trades, fills, parties }) {
  const isWaiting = (order) => !parties.some((party) => party.order.id === order.id) && !tape.mayBeOnItsWay(order);
  const isOfLimits = ({ id }) =>
    fills.every(({ tradeId, orderId }) => tradeId !== id || tape.orders.get(orderId).price !== null);
  return trades
    .filter((trade) => trade.setsPrice && tape.goesByContractPrice(trade.instrumentId) && isOfLimits(trade))
    .flatMap(({ instrumentId }) => SIDES.flatMap((side) => tape.queue(instrumentId, side).unlimited))
    .filter(isWaiting);
}

function betterOffers(tape, { parties }, { order, price }, quantity) {
  const { instrumentId, side } = order;
  const standing = (offer) => [signOf(side) * offer.price, ...precedenceOf(tape, offer.books)];
  const books = [...new Set(parties.map((party) => party.order.instrumentId))].filter((id) => id !== instrumentId);
  return offersFor(tape, order)
    .filter((offer) => offer.unit <= quantity && !offer.orders.some((each) => tape.mayBeOnItsWay(each)))
    .filter((offer) => isBefore(standing(offer), standing({ price, books })))
    .map(
      (offer) =>
        `${side} ${instrumentId} took ${price} through [${books}], not ${offer.price} through [${offer.books}]`,
    );
}

/** The orders that stood before a resting one, and that the match did not fill. */
function passedOver(tape, { parties, taker, kind }, { order: { id, instrumentId, side } }) {
  const { unlimited, limited } = tape.queue(instrumentId, side);
  // § 26(1): in a future or spot contract, one market order does not trade with another.
  const isMarketTaker = taker.order.price === null && taker.order.instrumentId === instrumentId;
  const skipsMarket =
    !tape.admitsMarketOrders(instrumentId) || (isMarketTaker && productOf(tape, instrumentId).kind !== 'OPTION');
  const keepsToRange = isMarketTaker && kind !== 'CALL_AUCTION' && tape.goesByContractPrice(instrumentId);
  const isInRange = (order) => !keepsToRange || order.id === id || tape.isNear(instrumentId, order.price);
  const queue = [...(skipsMarket && kind !== 'CALL_AUCTION' ? [] : unlimited), ...limited.filter(isInRange)];
  const isFilled = (order) => parties.some((party) => party.order.id === order.id && party.order.status === 'FILLED');
  const ahead = queue.slice(
    0,
    queue.findIndex((order) => order.id === id),
  );
  return ahead.filter((order) => !isFilled(order) && !tape.mayBeOnItsWay(order));
}

export function watch(floor) {
  const tape = new Tape(floor);
  let incomingId;

  function beforeMatch(match) {
    const { kind, parties, makers, taker } = match;
    const isAuction = kind === 'CALL_AUCTION';
    expectEqual(
      (isAuction ? parties : makers).flatMap((party) => passedOver(tape, match, party)),
      [],
    );
    expectEqual(waitingBehindLimits(tape, match), []);
    if (isAuction) return;
    // Until others trade among themselves, a new limit order is owed the best price, whoever is said to have taken.
    const incoming = parties.find(({ order }) => order.id === incomingId);
    if (incoming === undefined) incomingId = undefined;
    for (const party of new Set([taker, incoming ?? taker])) {
      const quantity = unfilled(tape.orders.get(party.order.id));
      expectEqual(betterOffers(tape, match, party, quantity), []);
    }
  }

  function afterChange({ change, order }) {
    incomingId = change === 'ENTERED' && order.price !== null ? order.id : undefined;
  }

  return (reply) => {
    incomingId = undefined;
    tape.follow(reply, { beforeMatch, afterChange });
  };
}
