import { at, alpha, beta, openFloor, operator } from '../support/floor.js';

const EXPIRY = at('2026-03-02 12:00');
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** How many items are taken from maps and sets, in which the exchange keeps everything. */
function countSteps(work) {
  const iterators = [new Map(), new Set()].map((each) => Object.getPrototypeOf(each.values()));
  const originals = iterators.map(({ next }) => next);
  let steps = 0;
  for (const [index, iterator] of iterators.entries()) {
    iterator.next = function () {
      steps++;
      return originals[index].call(this);
    };
  }
  try {
    work();
  } finally {
    for (const [index, iterator] of iterators.entries()) iterator.next = originals[index];
  }
  return steps;
}

/** Option series, futures that cascade and spreads between them, with a position in each series. */
function stepsFor(count) {
  const floor = openFloor();
  floor.define('POWER', { cascadesInto: ['POWER'] });
  floor.define('OPTIONS', { kind: 'OPTION' });
  floor.list('APR', 'POWER');
  const each = (kind, inputOf, userId = operator) => {
    const commands = times(count, (index) => ({ kind, input: inputOf(index), userId }));
    return countSteps(() => floor.turn(commands).forEach((reply) => reply.accepted()));
  };
  const option = (index) => ({ type: 'CALL', strike: String(index + 1), underlying: 'APR' });
  const delivery = { firstDay: '2026-04-01', lastDay: '2026-04-30' };
  const future = { product: 'POWER', expiresAt: EXPIRY, delivery, contractVolume: '1', settlementPrice: '80' };
  const legs = (index) =>
    [1, -1].map((ratio) => ({ instrument: `F${(index + count + Math.min(ratio, 0)) % count}`, ratio }));
  const order = (side) => (index) => ({
    instrument: `C${index}`,
    side,
    quantity: 1,
    price: '2',
    account: 'P1',
    openClose: 'OPEN',
  });

  const series = each('listInstrument', (index) => ({
    id: `C${index}`,
    product: 'OPTIONS',
    expiresAt: EXPIRY,
    option: option(index),
  }));
  const futures = each('listInstrument', (index) => ({ id: `F${index}`, ...future }));
  const spreads = each('listCombination', (index) => ({ id: `S${index}`, legs: legs(index) }));
  const trades = each('placeOrder', order('SELL'), alpha) + each('placeOrder', order('BUY'), beta);
  const expiry = countSteps(() => floor.moveTo(EXPIRY));
  const finalPrices = each('setFinalPrice', (index) => ({ instrument: `C${index}`, price: '1' }));
  return { series, futures, spreads, trades, expiry, finalPrices };
}

test('four times the instruments are at most five times the work to list, trade, expire and close', () => {
  const [few, many] = [stepsFor(50), stepsFor(200)];
  expect(Object.keys(few).filter((name) => !(few[name] > 0 && many[name] <= 5 * few[name]))).toEqual([]);
});
