import { alpha, beta, gamma, openCurve, operator } from '../support/floor.js';

// Faults that are easier to see in one small case than in a script. APR settled at 80, MAY at 78 and JUN at 76.

test('§ 25(3) two combinations of the same legs imply a price in each leg', () => {
  const { floor, apr, spread } = openCurve();
  spread.sell(alpha, 2, '3');
  floor.combine({ APR: 1, MAY: -2 }, 'RATIO').buy(beta, 1, '-76');
  expect(apr.implied).toEqual([null, '1 @ 82']);
  expect(apr.buy(gamma, 1, '85').legs).toEqual([
    'APR: beta buys 1 @ 82 from alpha',
    'APR: gamma buys 1 @ 82 from alpha',
    'MAY: alpha buys 2 @ 79 from beta',
  ]);
});

test('§ 25(3) all earlier legs rise together to keep the last from going below zero', () => {
  const { floor, spread } = openCurve();
  spread.sell(alpha, 1, '2');
  floor.combine({ MAY: 1, JUN: -1 }).sell(beta, 1, '100');
  expect(floor.combine({ APR: 1, JUN: -1 }).buy(gamma, 1, '102').legs).toEqual([
    'APR: gamma buys 1 @ 178 from alpha',
    'MAY: alpha buys 1 @ 176 from beta',
    'JUN: beta buys 1 @ 76 from gamma',
  ]);
});

test('§ 25(3) two legs share a fall that neither can make alone', () => {
  const { floor, may } = openCurve();
  may.sell(alpha, 1, '10');
  floor.combine({ APR: 1, MAY: -2, JUN: 1 }, 'BUTTERFLY').sell(beta, 1, '0');
  expect(floor.combine({ APR: 1, MAY: -1, JUN: 1 }).buy(gamma, 1, '10').legs).toEqual([
    'MAY: beta buys 1 @ 10 from alpha',
    'MAY: beta buys 1 @ 10 from gamma',
    'APR: gamma buys 1 @ 20 from beta',
    'JUN: gamma buys 1 @ 0 from beta',
  ]);
});

test("§ 25(3) an earlier combination's legs move by millionths, so that a later one needs no rounding", () => {
  const { floor, spread } = openCurve();
  spread.sell(alpha, 2, '2');
  floor.combine({ MAY: 2, JUN: -3 }).sell(beta, 1, '-73');
  expect(floor.combine({ APR: 2, JUN: -3 }).buy(gamma, 1, '-69').legs).toEqual([
    'APR: gamma buys 2 @ 80.000001 from alpha',
    'MAY: alpha buys 2 @ 78.000001 from beta',
    'JUN: beta buys 3 @ 76.333334 from gamma',
  ]);
});

test('§ 25(3) a crossed path trades at once, even if rounding keeps the incoming order from taking it', () => {
  const { floor, apr } = openCurve();
  apr.buy(alpha, 1, '80');
  floor.combine({ APR: 2, MAY: -3 }, 'WIDE').sell(beta, 2, '-74.02');
  expect(floor.combine({ APR: 1, MAY: -2 }, 'RATIO').buy(gamma, 3, '-76.01').legs).toEqual([
    'APR: alpha buys 1 @ 80 from beta',
    'APR: gamma buys 3 @ 80 from beta',
    'MAY: beta buys 6 @ 78.005 from gamma',
  ]);
});

test('§ 28(1) a one-cancels-other order is triggered by the market orders that its own limit sets free', () => {
  const { apr } = openCurve();
  apr.trade(alpha, 1, '80', beta);
  apr.enter(alpha, 'S 3@83');
  apr.enter(beta, 'B 1');
  expect(apr.enter(gamma, 'B 2@79 stop 82').order).toMatchObject({ type: 'MARKET', price: null });
});

test('ending a connection that is named twice deletes its orders once', () => {
  const { floor, apr } = openCurve();
  floor.turn([{ userId: alpha, sessionId: 'one', kind: 'placeOrder', input: apr.orderInput('BUY', 1, '80') }]);
  expect(floor.send(operator, 'endSessions', { sessions: ['one', 'one'] }).cancelledCount).toBe(1);
});
