import {
  alpha,
  beta,
  delta,
  gamma,
  GOOD_TILL_CANCELLED,
  IMMEDIATE_OR_CANCEL,
  MARKET,
  openMarket,
} from '../../support/floor.js';

/** A contract with a range of 10, whose price two limit orders have determined. */
function tradedMarket(product) {
  const market = openMarket({ product: { marketOrderRange: '10', negativePrices: true, ...product } });
  market.trade(delta, 1, '100', delta);
  return market;
}

describe.each(['FUTURE', 'SPOT'])('in a %s contract', (kind) => {
  let market;
  beforeEach(() => {
    market = tradedMarket({ kind });
  });

  test.each([
    ['up to the best bid plus the range', 'B 1@100, S 2@110, S 2@110.01', 'B 5', ['alpha buys 2 @ 110 from beta']],
    ['down to the best ask less the range', 'S 1@100, B 2@90, B 2@89.99', 'S 5', ['beta buys 2 @ 90 from alpha']],
    [
      'through zero',
      'S 1@5, B 1@0, B 1@-5, B 1@-6',
      'S 5',
      ['beta buys 1 @ 0 from alpha', 'beta buys 1 @ -5 from alpha'],
    ],
    ['not at all with no limit on its own side', 'S 2@100', 'B 5', []],
    ['not with another market order', 'B 1@99, S 1@120, S 2', 'B 5', []],
  ])('§ 26(1) a market order trades %s', (_, book, order, trades) => {
    market.enter(beta, book);
    const reply = market.enter(alpha, order);
    expect([reply.trades, reply.order.status]).toEqual([trades, 'OPEN']);
  });

  test('§ 26(1) an incoming limit is a reference before it trades itself, also after a restart', () => {
    market.enter(beta, 'S 6@110, S 3@111, S 9@113');
    market.enter(alpha, 'B 30');
    market.floor.restart();
    expect(market.buy(gamma, 6, '118').trades).toEqual([
      'alpha buys 6 @ 110 from beta',
      'alpha buys 3 @ 111 from beta',
      'alpha buys 9 @ 113 from beta',
    ]);
    expect([market.book.bids.marketQuantity, market.bids]).toEqual([12, ['6 @ 118']]);
  });

  test.each([
    ["its own side's best limit", '4.11', ['gamma buys 20 @ 3.16 from alpha']],
    ['the incoming limit, within the range', '-6.84', ['gamma buys 20 @ -6.84 from alpha']],
    ['no limit outside the range', '-6.85', []],
  ])('§ 26(1) a waiting market order trades at %s', (_, limit, trades) => {
    market.enter(beta, 'S 20@3.16');
    market.enter(alpha, 'S 20');
    expect(market.buy(gamma, 20, limit).trades).toEqual(trades);
  });
});

describe('§ 26(1) a waiting market order is tried again', () => {
  test.each([
    ['when a bid moves up', (market, bid) => market.modify(bid, { price: '101' })],
    [
      'when the range widens',
      ({ floor }) => floor.supervise('amendProduct', { product: 'POWER', marketOrderRange: '11' }),
    ],
    [
      'when the range is removed',
      ({ floor }) => floor.supervise('amendProduct', { product: 'POWER', marketOrderRange: null }),
    ],
  ])('%s', (_, change) => {
    const market = tradedMarket();
    const bid = market.enter(beta, 'S 2@111, B 1@100');
    market.enter(alpha, 'B 2');
    expect(change(market, bid).trades).toEqual(['alpha buys 2 @ 111 from beta']);
  });
});

test('§ 26(1) in a new contract, market orders wait until two limit orders have traded, even without a range', () => {
  const market = openMarket({ instrument: { settlementPrice: '80' } });
  market.enter(beta, 'B 1@79, S 3@80');
  expect(market.enter(alpha, 'B 2').trades).toEqual([]);
  expect(market.buy(gamma, 1, '80').trades).toEqual(['gamma buys 1 @ 80 from beta', 'alpha buys 2 @ 80 from beta']);
});

test('§ 26(1) a price that was determined stays so after a restart', () => {
  const market = tradedMarket();
  market.floor.restart();
  market.enter(beta, 'B 1@99, S 1@100');
  expect(market.enter(alpha, 'B 1').trades).toEqual(['alpha buys 1 @ 100 from beta']);
});

test('§ 25(5) market orders come before limit orders, the earliest first, and a larger quantity goes to the back', () => {
  const market = tradedMarket();
  market.buy(beta, 5, '100');
  const first = market.enter(alpha, 'B 1');
  market.enter(gamma, 'B 1');
  market.modify(first, { quantity: 2 });
  market.floor.restart();
  expect(market.sell(delta, 4, '100').trades).toEqual([
    'gamma buys 1 @ 100 from delta',
    'alpha buys 2 @ 100 from delta',
    'beta buys 1 @ 100 from delta',
  ]);
});

test('§ 20(5) what an immediate-or-cancel market order cannot get is deleted', () => {
  const market = tradedMarket();
  market.enter(beta, 'B 1@99, S 2@100');
  const { order } = market.enter(alpha, 'B 5', IMMEDIATE_OR_CANCEL);
  expect([order.filledQuantity, order.cancelReason, market.book.bids.marketQuantity]).toEqual([
    2,
    'EXECUTION_CONDITION',
    0,
  ]);
});

test('§ 18(3) a market order has no price, at entry or later', () => {
  const market = tradedMarket();
  expect(market.buy(alpha, 1, '80', MARKET).refusal).toBe('INVALID_PRICE § 18(3)');
  expect(market.modify(market.enter(alpha, 'B 1'), { price: '80' }).refusal).toBe('INVALID_PRICE § 18(3)');
});

describe('in the opening auction', () => {
  test.each([
    ['§ 26(3) a market order left from the day before', '17:00', GOOD_TILL_CANCELLED],
    ['§ 26(4) a market order from post-trading', '18:10', {}],
    ['§ 26(4) a market order from pre-trading', '2026-03-03 07:30', {}],
  ])('%s is first in line, whatever the range', (_, time, terms) => {
    const market = openMarket({ product: { marketOrderRange: '0' } });
    market.buy(gamma, 3, '70', GOOD_TILL_CANCELLED);
    market.floor.moveTo(time);
    market.enter(alpha, 'B 3', terms);
    market.floor.moveTo('2026-03-03 07:45');
    market.buy(gamma, 3, '81');
    market.sell(beta, 4, '81');
    expect(market.floor.moveTo('08:00').trades).toEqual(['alpha buys 3 @ 81 from beta', 'gamma buys 1 @ 81 from beta']);
  });

  test('§ 25(1) market orders alone make no price', () => {
    const market = tradedMarket();
    market.floor.moveTo('2026-03-03 07:30');
    market.enter(alpha, 'B 3, S 3');
    expect([market.indicative, market.floor.moveTo('08:00').trades]).toEqual([null, []]);
  });
});

describe('§ 26(2) in an option series', () => {
  let call;
  beforeEach(() => {
    call = openMarket().floor.listCall();
  });

  test.each([
    ['B 9', ['alpha buys 1 @ 5 from beta', 'alpha buys 1 @ 5.5 from delta', 'alpha buys 1 @ 6 from gamma']],
    ['S 9', ['beta buys 1 @ 4 from alpha', 'delta buys 1 @ 3.5 from alpha', 'gamma buys 1 @ 3 from alpha']],
  ])('%s trades as far as the worst quote, and the rest waits', (order, trades) => {
    call.quote(beta, '1@4 1@5');
    call.quote(gamma, '1@3 1@6');
    call.enter(delta, 'B 1@3.5, B 1@2.99, S 1@5.5, S 1@6.01');
    call.floor.restart();
    const reply = call.enter(alpha, order);
    expect([reply.trades, reply.order.status]).toEqual([trades, 'OPEN']);
  });

  test('a new quote lets a waiting market order take the orders ahead of it', () => {
    call.sell(delta, 1, '5');
    expect(call.enter(alpha, 'B 2').trades).toEqual([]);
    expect(call.quote(beta, '1@4 1@6').trades).toEqual(['alpha buys 1 @ 5 from delta', 'alpha buys 1 @ 6 from beta']);
  });

  test('with no quote, a market order waits for two limit orders to cross, and takes their price', () => {
    call.enter(alpha, 'B 2');
    expect(call.enter(beta, 'B 1@4, S 2@5').trades).toEqual([]);
    expect(call.buy(gamma, 1, '6').trades).toEqual(['alpha buys 2 @ 5 from beta']);
  });

  test('market orders then trade with each other first', () => {
    call.enter(alpha, 'B 2');
    call.enter(beta, 'S 2');
    call.sell(delta, 1, '5');
    expect(call.buy(gamma, 1, '6').trades).toEqual(['alpha buys 2 @ 5 from beta', 'gamma buys 1 @ 5 from delta']);
  });
});
