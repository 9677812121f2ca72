import { expectEqual } from '../support/expect-equal.js';
import { contractsOf, isWithin, productOf } from '../support/instruments.js';
import { hasExactLegPrices } from '../support/reference-paths.js';
import { quantityOf, tally } from '../support/tally.js';
import { Tape } from '../support/tape.js';

export const title =
  "§ 22(1), § 27(1) all legs trade in ratio, at prices that add up to the resting order's and keep every limit";

export const runs = 100;

const legOf = ({ side, instrumentId }) => `${side} ${instrumentId}`;

function checkTrades(tape, { trades, parties }) {
  const prices = new Map(trades.map(({ instrumentId, price }) => [instrumentId, price]));
  const isSound = ({ instrumentId, price, quantity, linkId, setsPrice }) => {
    const { lotSize, negativePrices } = productOf(tape, instrumentId);
    return (
      price === prices.get(instrumentId) &&
      Number.isInteger(price) &&
      (price >= 0 || negativePrices) &&
      quantity % lotSize === 0 &&
      linkId === (prices.size > 1 ? trades[0].id : null) &&
      setsPrice === parties.some(({ order }) => order.instrumentId === instrumentId)
    );
  };
  expectEqual(
    trades.filter((trade) => !isSound(trade)),
    [],
  );
}

function checkParties(tape, { kind, parties }) {
  for (const { order, fills, quantity } of parties) {
    expectEqual(tally(fills, legOf, quantityOf), tally(contractsOf(tape, order, quantity), legOf, quantityOf));
  }
  function isClosed({ order }) {
    const { phase, call } = tape.row('instruments', order.instrumentId);
    return call ? kind !== 'CALL_AUCTION' : phase !== 'TRADING';
  }
  const isBeyondLimit = ({ order, price }) => order.price !== null && !isWithin(order.side, price, order.price);
  expectEqual(
    parties.filter((party) => isClosed(party) || isBeyondLimit(party)),
    [],
  );
}

/** Only where no leg prices would give each its own price may a resting order get a better one. */
function checkRestingPrices(tape, { kind, makers }) {
  const improved = makers.filter(({ order, price }) => order.price !== null && order.price !== price);
  if (kind === 'CALL_AUCTION' || improved.length === 0) return;
  const prices = new Map(makers.map(({ order, price }) => [order.instrumentId, order.price ?? price]));
  const books = [...prices].map(([id, price]) => ({ id, price }));
  expectEqual(hasExactLegPrices(tape, books) ? improved : [], []);
}

export function watch(floor) {
  const tape = new Tape(floor);
  const beforeMatch = (match) => {
    for (const check of [checkTrades, checkParties, checkRestingPrices]) check(tape, match);
  };
  return (reply) => tape.follow(reply, { beforeMatch });
}
