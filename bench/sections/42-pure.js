import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { toPrice } from '../../dist/exchange/values/price.js';
import { instructionOf } from '../flows/instructions.js';
import { cpuMicrosecondsOf, median } from '../support/measure.js';
import { commandOf, PureVenue } from '../support/pure-venue.js';
import { comparison, perSecond } from '../support/report.js';

// Its ES module build does not load in Node.
const { OrderBook } = createRequire(import.meta.url)('nodejs-order-book');

const BOOK = 'pure';
const RUNS = 5;

/**
 * The steps that mean the same to both. The package sends every changed order to the back of its queue, so changes
 * that keep their place are left out. It takes the open `size` of an order, where Kontor takes the total.
 */
function commonSteps(flow, count) {
  const venue = new PureVenue(BOOK);
  const steps = [];
  for (const step of flow.steps(0)) {
    if (step.action === 'modify' && step.cents === undefined) continue;
    const command = commandOf(instructionOf(BOOK, step));
    const tradedBefore = venue.tradedQuantity;
    const { order } = venue.apply(command);
    venue.endTurn();
    if (!order) continue;
    const size = order.quantity - order.filledQuantity + venue.tradedQuantity - tradedBefore;
    if (steps.push({ command, call: callOf(step, size) }) === count) break;
  }
  return steps;
}

function callOf({ action, id: number, side, cents: price, isImmediate }, size) {
  const id = String(number);
  if (action === 'place') {
    return { action, id, side: side.toLowerCase(), size, price, timeInForce: isImmediate ? 'IOC' : 'GTC' };
  }
  return { action, id, size, price };
}

function runKontor(commands) {
  const venue = new PureVenue(BOOK);
  const microseconds = cpuMicrosecondsOf(() => venue.run(commands));
  const { asks, bids } = venue.exchange.orderBook(BOOK, Infinity);
  const depth = [asks, bids].map(({ levels }) =>
    levels.map(({ price, quantity }) => [price / toPrice('0.01'), quantity]),
  );
  return { microseconds, end: { traded: venue.tradedQuantity, depth } };
}

function runPackage(calls) {
  const book = new OrderBook();
  let traded = 0;
  const microseconds = cpuMicrosecondsOf(() => {
    for (const call of calls) {
      if (call.action === 'cancel') book.cancel(call.id);
      else traded += call.size - (call.action === 'place' ? book.limit(call) : book.modify(call.id, call)).quantityLeft;
    }
  });
  return { microseconds, end: { traded, depth: book.depth() } };
}

export default function pure(_, { flow, sizes }) {
  const steps = commonSteps(flow, sizes.steps);
  const [commands, calls] = [steps.map(({ command }) => command), steps.map(({ call }) => call)];
  const runs = Array.from({ length: RUNS }, () => [runKontor(commands), runPackage(calls)]);
  for (const [kontor, other] of runs) {
    assert(kontor.end.traded > 0, 'Nothing traded.');
    assert.deepEqual(kontor.end, other.end, 'The two books traded differently.');
  }
  const rates = [0, 1].map((side) => (steps.length * 1e6) / median(runs.map((run) => run[side].microseconds)));
  return [comparison('The pure exchange, beside nodejs-order-book', rates, perSecond, { atLeast: 2 })];
}
