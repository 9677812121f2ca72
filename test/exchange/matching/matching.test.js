import { toPrice } from '../../../src/exchange/values/price.ts';
import { alpha, at, bank, beta, delta, gamma, IMMEDIATE_OR_CANCEL, openMarket, START } from '../../support/floor.js';

let market;
beforeEach(() => {
  market = openMarket();
});

test('§ 18(5) orders that do not meet rest in the book', () => {
  market.sell(alpha, 5, '80.01');
  expect(market.buy(beta, 3, '80.00').trades).toEqual([]);
  expect([market.bids, market.asks]).toEqual([['3 @ 80'], ['5 @ 80.01']]);
});

test('§ 24(2) the book is sorted by price, then by time', () => {
  ['79', '9.5', '79.5', '79'].forEach((price, index) => market.buy(alpha, index + 1, price));
  ['81', '100', '80.5', '81'].forEach((price, index) => market.sell(beta, index + 1, price));
  expect(market.bids).toEqual(['3 @ 79.5', '1 @ 79', '4 @ 79', '2 @ 9.5']);
  expect(market.asks).toEqual(['3 @ 80.5', '1 @ 81', '4 @ 81', '2 @ 100']);
});

test('§ 24(2) each contract has a book of its own', () => {
  market.sell(alpha, 5, '80');
  expect(market.floor.list('MAY', 'POWER').buy(beta, 5, '80').trades).toEqual([]);
});

test('§ 25(2) a buy order takes the lowest asks up to its limit, and the rest of it waits', () => {
  market.sell(alpha, 2, '81');
  market.sell(beta, 3, '80');
  market.sell(gamma, 4, '81.01');
  expect(market.buy(delta, 9, '81').trades).toEqual(['delta buys 3 @ 80 from beta', 'delta buys 2 @ 81 from alpha']);
  expect([market.bids, market.asks]).toEqual([['4 @ 81'], ['4 @ 81.01']]);
});

test('§ 25(2) a sell order takes the highest bids down to its limit, and the rest of it waits', () => {
  market.buy(alpha, 2, '79');
  market.buy(beta, 3, '80');
  market.buy(gamma, 4, '78.99');
  expect(market.sell(delta, 9, '79').trades).toEqual(['beta buys 3 @ 80 from delta', 'alpha buys 2 @ 79 from delta']);
  expect([market.bids, market.asks]).toEqual([['4 @ 78.99'], ['4 @ 79']]);
});

test('§ 25(2) orders of one member trade with each other', () => {
  market.sell(alpha, 5, '80');
  expect(market.buy(alpha, 5, '80').trades).toEqual(['alpha buys 5 @ 80 from alpha']);
});

test('§ 25(4) at one price the earliest order comes first, whatever its size', () => {
  market.sell(alpha, 1, '80');
  market.sell(beta, 9, '80');
  market.sell(gamma, 5, '80');
  expect(market.buy(delta, 4, '80').trades).toEqual(['delta buys 1 @ 80 from alpha', 'delta buys 3 @ 80 from beta']);
  expect(market.asks).toEqual(['6 @ 80', '5 @ 80']);
});

test('§ 25(4) time priority outlasts a restart', () => {
  const first = market.sell(alpha, 1, '80');
  market.sell(beta, 3, '80');
  market.sell(gamma, 4, '80');
  market.modify(first, { quantity: 2 });
  market.floor.restart();
  expect(market.asks).toEqual(['3 @ 80', '4 @ 80', '2 @ 80']);
});

test("§ 27(1) a trade is made at the resting order's price", () => {
  market.sell(alpha, 1, '80');
  expect(market.buy(beta, 2, '85').trades).toEqual(['beta buys 1 @ 80 from alpha']);
  expect(market.sell(gamma, 1, '70').trades).toEqual(['beta buys 1 @ 85 from gamma']);
  expect(market.instrument.lastPrice).toBe(toPrice('85'));
});

test('§ 25(6) each side is told the essential details of its trade', () => {
  const resting = market.sell(alpha, 5, '80', { account: 'A1', client: 'mill', openClose: 'CLOSE' });
  const { fills, order } = market.buy(beta, 2, '81');
  const trade = { tradeId: 1, instrumentId: 'APR', price: toPrice('80'), quantity: 2, executedAt: at(START) };
  const both = { ...trade, clearingMemberId: bank };
  expect(fills).toMatchObject([
    { ...both, memberId: beta, side: 'BUY', orderId: order.id, account: 'P1', openClose: 'OPEN', client: null },
    { ...both, memberId: alpha, side: 'SELL', orderId: resting.order.id, openClose: 'CLOSE', client: 'mill' },
  ]);
  expect(order).toMatchObject({ status: 'FILLED', filledQuantity: 2, closedAt: at(START) });
  expect(market.order(resting)).toMatchObject({ status: 'OPEN', filledQuantity: 2, closedAt: null });
});

test('§ 25(6) the events of a match tell the entry, the trade, both orders and the new depth', () => {
  market.sell(alpha, 2, '80');
  expect(market.buy(beta, 5, '80').events).toMatchObject([
    { kind: 'OrderChanged', change: 'ENTERED', order: { memberId: beta, filledQuantity: 0 } },
    { kind: 'TradeChanged', trade: { kind: 'ORDER_BOOK', status: 'ACTIVE' } },
    { kind: 'FillChanged', fill: { memberId: beta } },
    { kind: 'PositionChanged', entry: { memberId: beta } },
    { kind: 'FillChanged', fill: { memberId: alpha } },
    { kind: 'PositionChanged', entry: { memberId: alpha } },
    { kind: 'OrderChanged', change: 'EXECUTED', order: { memberId: alpha, status: 'FILLED' } },
    { kind: 'OrderChanged', change: 'EXECUTED', order: { memberId: beta, filledQuantity: 2 } },
    {
      kind: 'DepthChanged',
      changes: [
        { side: 'BUY', price: toPrice('80'), quantity: 3 },
        { side: 'SELL', price: toPrice('80'), quantity: 0 },
      ],
    },
  ]);
});

test.each([
  [3, '80', { status: 'FILLED', filledQuantity: 3, cancelReason: null }],
  [8, '80', { status: 'CANCELLED', filledQuantity: 5, cancelReason: 'EXECUTION_CONDITION' }],
  [8, '79', { status: 'CANCELLED', filledQuantity: 0, cancelReason: 'EXECUTION_CONDITION' }],
])('§ 20(5) immediate-or-cancel for %i @ %s trades what it can and leaves nothing', (quantity, price, expected) => {
  market.sell(alpha, 5, '80');
  expect(market.buy(beta, quantity, price, IMMEDIATE_OR_CANCEL).order).toMatchObject(expected);
  expect(market.bids).toEqual([]);
});

test('§ 27(2) an immediate-or-cancel order never shows in the depth', () => {
  expect(market.buy(beta, 1, '80', IMMEDIATE_OR_CANCEL).accepted().eventsOf('DepthChanged')).toEqual([]);
});
