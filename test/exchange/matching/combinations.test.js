import { toPrice } from '../../../src/exchange/values/price.ts';
import {
  alpha,
  beta,
  delta,
  gamma,
  GOOD_TILL_CANCELLED,
  IMMEDIATE_OR_CANCEL,
  MARKET,
  openCurve,
  orStopAt,
  stopAt,
} from '../../support/floor.js';

let floor, apr, may, jun, jul, spread;
beforeEach(() => {
  ({ floor, apr, may, jun, jul, spread } = openCurve());
});
/** The legs of one execution come in no particular order. */
const legsOf = (reply) => reply.legs.toSorted();
const listGas = (terms) => floor.list('TTF', floor.define('GAS', terms), { settlementPrice: '30' });

test.each([
  ['one leg', 'APR 1', 'INVALID_INPUT § 22(1)'],
  ['nothing sold', 'APR 1, MAY 1', 'INVALID_INPUT § 22(1)'],
  ['a ratio of 0', 'APR 1, MAY -1, JUN 0', 'INVALID_INPUT § 22(1)'],
  ['a contract named twice', 'APR 1, APR -1', 'INVALID_INPUT § 22(1)'],
  ['a combination as a leg', 'APR/MAY 1, JUN -1', 'INVALID_INPUT § 22(1)'],
  ['ratios that share a factor', 'APR 2, MAY -2', 'INVALID_INPUT'],
  ['81 contracts a unit', 'APR 80, MAY -1', 'INVALID_INPUT'],
  ['a leg without any price', 'APR 1, NEW -1', 'INVALID_INPUT'],
  ['an unknown leg', 'APR 1, DEC -1', 'NOT_FOUND'],
])('§ 22(1) a combination with %s is not listed', (_, text, refusal) => {
  floor.list('NEW', 'POWER');
  const legs = [...text.matchAll(/([A-Z/]+) (-?\d+)/g)].map(([, instrument, ratio]) => ({
    instrument,
    ratio: Number(ratio),
  }));
  expect(floor.supervise('listCombination', { id: 'X', legs }).refusal).toBe(refusal);
});

test.each([
  [null, MARKET],
  [null, stopAt('2')],
  ['1', orStopAt('2')],
])('§ 22(2) a combination takes no order at %s with %j', (price, terms) => {
  expect(spread.buy(alpha, 1, price, terms).refusal).toBe('ORDER_TYPE_NOT_ALLOWED § 22(2)');
});

describe('§ 22(3) two combined orders', () => {
  test.each([
    ['the first leg at its settlement price', null, '2.5', '80', '77.5'],
    ['the first leg at its last price', '83', '2.5', '83', '80.5'],
    ['a negative price, which the legs cannot have', null, '-3', '80', '83'],
    ['the second leg as the anchor, if it would be negative', null, '81', '159', '78'],
  ])('trade as their legs, with %s', (_, last, price, near, far) => {
    if (last) apr.trade(delta, 1, last, delta);
    spread.sell(beta, 3, price);
    floor.restart();
    expect(legsOf(spread.buy(alpha, 3, '90'))).toEqual([
      `APR: alpha buys 3 @ ${near} from beta`,
      `MAY: beta buys 3 @ ${far} from alpha`,
    ]);
  });

  test('make linked trades and positions in the legs, but no last price, and trigger no stop', () => {
    const stop = may.enter(gamma, 'S 1 stop 78');
    spread.trade(alpha, 3, '2.5', beta);
    expect(floor.rows('trades')).toMatchObject(Array(2).fill({ linkId: 1, setsPrice: false }));
    expect([apr.position(alpha).long, may.position(alpha).short, spread.position(alpha).long]).toEqual([3, 3, 0]);
    expect([may.instrument.lastPrice, may.order(stop).type]).toEqual([null, 'STOP']);
  });
});

describe('§ 25(3)', () => {
  test('a combined order trades with its legs at their prices, as far as both go', () => {
    apr.sell(beta, 10, '80');
    may.buy(gamma, 4, '78');
    expect(spread.implied).toEqual([null, '4 @ 2']);
    expect(legsOf(spread.buy(alpha, 10, '2.50'))).toEqual([
      'APR: alpha buys 4 @ 80 from beta',
      'MAY: gamma buys 4 @ 78 from alpha',
    ]);
    expect([spread.bids, may.implied]).toEqual([['6 @ 2.5'], [null, '6 @ 77.5']]);
  });

  test('no leg trades without the other, or beyond the limit', () => {
    apr.sell(beta, 10, '80');
    expect(spread.buy(alpha, 1, '99', IMMEDIATE_OR_CANCEL).trades).toEqual([]);
    may.buy(gamma, 4, '78');
    expect(spread.buy(alpha, 1, '1.99').trades).toEqual([]);
  });

  /** Offers APR at 80 through MAY. */
  function offerThroughMay() {
    spread.sell(beta, 1, '2');
    may.sell(gamma, 1, '78');
  }

  test('an order in a leg trades with a combined order and the other leg, and gets the improvement', () => {
    offerThroughMay();
    const stop = may.enter(delta, 'B 1 stop 78');
    floor.restart();
    expect(legsOf(apr.buy(alpha, 1, '85'))).toEqual([
      'APR: alpha buys 1 @ 80 from beta',
      'MAY: beta buys 1 @ 78 from gamma',
    ]);
    expect([apr.instrument.lastPrice, may.order(stop).type]).toEqual([toPrice('80'), 'MARKET']);
  });

  test.each([
    ['a better price in the path comes first', '80.01', beta],
    ['at one price the book itself comes first, though it is later', '80', delta],
  ])('%s', (_, price, seller) => {
    offerThroughMay();
    apr.sell(delta, 1, price);
    expect(legsOf(apr.buy(alpha, 1, '85'))[0]).toBe(`APR: alpha buys 1 @ 80 from ${seller}`);
  });

  test('at one price, fewer sides come first, and then the nearest expiry', () => {
    floor.combine({ JUL: 1, JUN: -1 }).sell(gamma, 1, '-2');
    jun.sell(gamma, 1, '76');
    floor.combine({ JUL: 1, MAY: -1 }).sell(beta, 2, '-4');
    may.sell(beta, 1, '78');
    spread.buy(delta, 1, '2');
    apr.sell(delta, 1, '80');
    expect(jul.implied).toEqual([null, '3 @ 74']);
    const contractsOfNext = () =>
      legsOf(jul.buy(alpha, 1, '74'))
        .map((leg) => leg.slice(0, 3))
        .join(' ');
    expect([contractsOfNext(), contractsOfNext(), contractsOfNext()]).toEqual(['JUL MAY', 'JUL JUN', 'APR JUL MAY']);
  });

  test('a path has three book sides at most', () => {
    spread.sell(beta, 1, '2');
    floor.combine({ MAY: 1, JUN: -1 }).sell(beta, 1, '2');
    floor.combine({ JUN: 1, JUL: -1 }).sell(beta, 1, '2');
    jul.sell(gamma, 1, '74');
    expect([may.implied[1], apr.implied[1], apr.buy(alpha, 1, '99').trades]).toEqual(['1 @ 78', null, []]);
  });

  test('two spreads make a third', () => {
    spread.sell(beta, 1, '2');
    floor.combine({ MAY: 1, JUN: -1 }).sell(gamma, 1, '3');
    expect(legsOf(floor.combine({ APR: 1, JUN: -1 }).buy(alpha, 1, '6'))).toEqual([
      'APR: alpha buys 1 @ 80 from beta',
      'JUN: gamma buys 1 @ 75 from alpha',
      'MAY: beta buys 1 @ 78 from gamma',
    ]);
  });

  test('a ratio trades in whole units, from the orders of a side in their order of time', () => {
    const gas = listGas();
    apr.sell(beta, 9, '80');
    gas.buy(gamma, 1, '30');
    gas.buy(delta, 2, '30');
    expect(legsOf(floor.combine({ APR: 1, TTF: -2 }).buy(alpha, 5, '20'))).toEqual([
      'APR: alpha buys 1 @ 80 from beta',
      'TTF: delta buys 1 @ 30 from alpha',
      'TTF: gamma buys 1 @ 30 from alpha',
    ]);
    expect(floor.market('APR/TTF').order(floor.last).filledQuantity).toBe(1);
  });

  test('three legs trade together', () => {
    const butterfly = floor.combine({ APR: 1, MAY: -2, JUN: 1 });
    butterfly.buy(alpha, 1, '0');
    apr.sell(beta, 1, '80');
    may.buy(gamma, 2, '78');
    expect(legsOf(jun.sell(delta, 1, '75'))).toEqual([
      'APR: alpha buys 1 @ 80 from beta',
      'JUN: alpha buys 1 @ 76 from delta',
      'MAY: gamma buys 2 @ 78 from alpha',
    ]);
  });

  test('a market order takes a path within its range', () => {
    floor.supervise('amendProduct', { product: 'POWER', marketOrderRange: '1' });
    apr.trade(delta, 1, '80', delta);
    offerThroughMay();
    expect(apr.enter(alpha, 'B 1@78.99, B 1').trades).toEqual([]);
    expect(legsOf(apr.buy(delta, 1, '79'))[0]).toBe('APR: alpha buys 1 @ 80 from beta');
  });

  test('a path that crosses at the opening trades after the auctions, and the combined order gets the improvement', () => {
    floor.moveTo('2026-03-03 07:30');
    spread.buy(alpha, 2, '5');
    apr.sell(beta, 2, '80');
    may.buy(gamma, 2, '78');
    apr.buy(delta, 1, '80');
    expect(spread.implied).toEqual([null, null]);
    const [auction, ...path] = floor.moveTo('08:00').legs;
    expect([auction, ...path.toSorted()]).toEqual([
      'APR: delta buys 1 @ 80 from beta',
      'APR: alpha buys 1 @ 80 from beta',
      'MAY: gamma buys 1 @ 78 from alpha',
    ]);
  });

  test('no path runs through a leg that is not trading', () => {
    offerThroughMay();
    floor.supervise('halt', { scope: 'INSTRUMENT', subject: 'MAY', reason: 'A fault' });
    expect([spread.phase, apr.implied, apr.buy(alpha, 1, '85').trades]).toEqual(['HALTED', [null, null], []]);
  });
});

test('§ 25(1) a combination has an opening auction of its own', () => {
  floor.moveTo('2026-03-03 07:30');
  spread.trade(alpha, 1, '3', beta);
  expect(legsOf(floor.moveTo('08:00'))).toEqual([
    'APR: alpha buys 1 @ 80 from beta',
    'MAY: beta buys 1 @ 77 from alpha',
  ]);
});

test('§ 22(1) a combination takes its tick, its lot and its hours from its legs', () => {
  listGas({
    tickSize: '0.005',
    lotSize: 10,
    hours: { preTrading: '07:00', trading: '09:00', postTrading: '17:00', closed: '19:00' },
  });
  const spark = floor.combine({ APR: 1, TTF: -2 });
  const refusals = [
    [5, '20.005'],
    [5, '20.001'],
    [4, '20'],
  ].map((order) => spark.buy(alpha, ...order).rejection?.code);
  expect(refusals).toEqual([undefined, 'INVALID_PRICE', 'INVALID_QUANTITY']);
  floor.moveTo('17:00');
  expect([apr.phase, spark.phase, spark.bids]).toEqual(['TRADING', 'POST_TRADING', []]);
});

test('§ 24(4) a combination and its orders end with the first leg', () => {
  const placed = spread.buy(alpha, 1, '2', GOOD_TILL_CANCELLED);
  floor.moveTo('2026-04-01 10:00');
  floor.restart();
  expect([spread.phase, spread.order(placed).status, may.phase]).toEqual(['EXPIRED', 'EXPIRED', 'TRADING']);
});
