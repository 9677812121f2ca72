import { expectEqual } from '../support/expect-equal.js';
import { Tape } from '../support/tape.js';

export const title =
  '0028a § 25(3)-(5) a restricted order trades only in its auctions, book-or-cancel never takes, and no immediate order rests';

export const kinds = ['calls', 'olderBooks', 'optionCombinations', 'olderAggressing'];
export const runs = 150;

const MAY_TRADE = {
  OPENING_AUCTION_ONLY: (call) => call?.kind === 'OPENING' || call?.includesOpening === true,
  CLOSING_AUCTION_ONLY: (call) => call?.kind === 'CLOSING',
  AUCTION_ONLY: (call) => ['OPENING', 'INTRADAY', 'CLOSING'].includes(call?.kind),
  ACCEPT_SURPLUS: (call) => call?.stage === 'MARKET_BALANCING',
};

function isForbidden(tape, { kind, taker, parties }, { order, price }) {
  const { call } = tape.row('instruments', order.instrumentId);
  if (tape.orders.get(order.id).isSetAside && order.validity !== 'ACCEPT_SURPLUS') return true;
  if (order.condition === 'BOOK_OR_CANCEL' && (kind !== 'ORDER_BOOK' || taker.order === order)) return true;
  // 0028a § 26(4).
  const meetsSurplus = parties.filter((party) => party.order.validity === 'ACCEPT_SURPLUS').length === 1;
  if (call?.stage === 'MARKET_BALANCING' && !(meetsSurplus && price === call.price)) return true;
  return MAY_TRADE[order.validity]?.(call) === false;
}

function isLeftOver(tape, { instrumentId, status, condition, validity, isSetAside, filledQuantity }) {
  const { call, legs } = tape.row('instruments', instrumentId);
  // 0028a § 40(2): the market orders that go first in a leg may leave a combined order too little.
  const isKilled = legs?.length > 1 && status === 'CANCELLED' && filledQuantity === 0;
  if (condition === 'FILL_OR_KILL') return status !== 'FILLED' && !isKilled;
  if (status !== 'OPEN') return false;
  if (condition === 'IMMEDIATE_OR_CANCEL' || (condition === 'BOOK_OR_CANCEL' && call)) return true;
  if (validity === 'ACCEPT_SURPLUS') return !isSetAside;
  // It is in the book for its auction, and out of it otherwise.
  return validity in MAY_TRADE && call?.stage !== 'MARKET_BALANCING' && isSetAside === MAY_TRADE[validity](call);
}

export function watch(floor) {
  const tape = new Tape(floor);
  const beforeMatch = (match) =>
    expectEqual(
      match.parties.filter((party) => isForbidden(tape, match, party)),
      [],
    );
  return (reply) => {
    tape.follow(reply, { beforeMatch });
    expectEqual(
      floor.rows('orders').filter((order) => isLeftOver(tape, order)),
      [],
    );
  };
}
