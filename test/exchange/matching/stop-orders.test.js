import {
  alpha,
  at,
  beta,
  delta,
  gamma,
  GOOD_TILL_CANCELLED,
  IMMEDIATE_OR_CANCEL,
  openMarket,
  orStopAt,
  stopAt,
} from '../../support/floor.js';

let market;
let floor;
beforeEach(() => {
  market = openMarket();
  floor = market.floor;
});
const tradeAt = (price) => market.trade(delta, 1, price, delta);
const triggeredIn = (reply) =>
  reply.eventsOf('OrderChanged').flatMap(({ change, order }) => (change === 'TRIGGERED' ? order.userId : []));

test.each([
  ['B 1 stop 80', '79.99', 'STOP'],
  ['B 1 stop 80', '80', 'MARKET'],
  ['B 1 stop 80', '85', 'MARKET'],
  ['S 1 stop 80', '80.01', 'STOP'],
  ['S 1 stop 80', '80', 'MARKET'],
  ['S 1 stop 80', '75', 'MARKET'],
])('§ 28(1) %s, a restart and a trade at %s leave a %s order', (order, price, type) => {
  const placed = market.enter(alpha, order);
  floor.restart();
  tradeAt(price);
  expect(market.order(placed)).toMatchObject({ type, triggeredAt: type === 'MARKET' ? floor.now : null });
});

test('§ 28(1) neither an earlier trade, nor an order, nor a trade in another contract triggers a stop', () => {
  tradeAt('85');
  const placed = market.enter(alpha, 'B 1 stop 80');
  market.buy(beta, 1, '86');
  floor.list('MAY', 'POWER').trade(delta, 1, '85', delta);
  expect(market.order(placed).type).toBe('STOP');
});

test('§ 28(2) a stop order does not show, and does not trade', () => {
  const placed = market.enter(alpha, 'B 1 stop 80');
  expect([placed.eventsOf('DepthChanged'), market.bids, market.book.bids.marketQuantity]).toEqual([[], [], 0]);
  expect(market.sell(beta, 1, '70').trades).toEqual([]);
});

test('§ 28(1) stops are converted once the order that reached them is done, in the order of their entry', () => {
  market.enter(beta, 'B 1@70, S 1@80, S 1@81, S 1@82, S 1@83');
  market.enter(alpha, 'B 1 stop 81');
  market.enter(gamma, 'B 1 stop 80');
  floor.restart();
  expect(market.buy(delta, 2, '81').trades).toEqual([
    'delta buys 1 @ 80 from beta',
    'delta buys 1 @ 81 from beta',
    'alpha buys 1 @ 82 from beta',
    'gamma buys 1 @ 83 from beta',
  ]);
});

test('§ 28(1) a converted stop ranks behind the market orders that were waiting, and keeps to the range', () => {
  floor.supervise('amendProduct', { product: 'POWER', marketOrderRange: '5' });
  market.enter(alpha, 'B 1 stop 80');
  market.enter(gamma, 'B 1');
  market.trade(delta, 1, '80', delta);
  floor.restart();
  expect(market.enter(beta, 'S 2@90, B 1@84.99').trades).toEqual([]);
  expect(market.buy(beta, 1, '85').trades).toEqual(['gamma buys 1 @ 90 from beta', 'alpha buys 1 @ 90 from beta']);
});

test('§ 28(1) the opening price triggers stops, which trade after the auction', () => {
  floor.moveTo('2026-03-03 07:30');
  market.enter(alpha, 'B 1 stop 80');
  market.enter(beta, 'B 1@79, S 1@80, S 1@82');
  market.buy(gamma, 1, '80');
  expect(floor.moveTo('08:00').trades).toEqual(['gamma buys 1 @ 80 from beta', 'alpha buys 1 @ 82 from beta']);
});

test('§ 28(1) a cascade of 10,000 stops runs to its end', () => {
  const STOPS = 10_000;
  const place = (userId, ...order) => ({ kind: 'placeOrder', userId, input: market.orderInput(...order) });
  const steps = Array.from({ length: STOPS }, (_, index) => [
    place(alpha, 'BUY', 1, null, stopAt(String(100 + index))),
    place(beta, 'SELL', 1, String(101 + index)),
  ]);
  floor.turn(steps.flat());
  market.buy(gamma, 1, '50');
  const { trades } = tradeAt('100');
  expect(trades.slice(1)).toEqual(steps.map((_, index) => `alpha buys 1 @ ${101 + index} from beta`));
  expect([market.position(alpha).long, market.asks]).toEqual([STOPS, []]);
}, 60_000);

test('§ 24(2) a new stop price binds, and puts the order behind the others', () => {
  const placed = market.enter(alpha, 'B 1 stop 79');
  market.enter(gamma, 'B 1 stop 81');
  market.modify(placed, { stopPrice: '80' });
  expect(triggeredIn(tradeAt('79'))).toEqual([]);
  expect(triggeredIn(tradeAt('81'))).toEqual([gamma, alpha]);
});

test('§ 24(3), (4) a stop that was deleted or has expired is not triggered', () => {
  market.cancel(market.enter(alpha, 'B 1 stop 80', GOOD_TILL_CANCELLED));
  const forTheDay = market.enter(beta, 'B 1 stop 80');
  market.enter(gamma, 'B 1 stop 80', GOOD_TILL_CANCELLED);
  floor.moveTo('2026-03-03 10:00');
  expect(triggeredIn(tradeAt('80'))).toEqual([gamma]);
  expect(market.order(forTheDay)).toMatchObject({ status: 'EXPIRED', closedAt: at('2026-03-02 18:00') });
});

test.each([
  ['SPOT', () => floor.list('DAY', floor.define('SPOT', { kind: 'SPOT' })), null],
  ['OPTION', () => floor.listCall(), 'ORDER_TYPE_NOT_ALLOWED § 28(1)'],
])('§ 28(1) a %s contract takes stops, or does not', (_, list, refusal) => {
  const contract = list();
  expect([
    contract.buy(alpha, 1, null, stopAt('5')).refusal,
    contract.buy(alpha, 1, '4', orStopAt('5')).refusal,
  ]).toEqual([refusal, refusal]);
});

test.each([
  ['a stop order without its stop', 'buy', null, stopAt(null), 'INVALID_PRICE § 18(3)'],
  ['a stop order with a limit', 'buy', '80', stopAt('81'), 'INVALID_PRICE § 18(3)'],
  ['a limit order with a stop', 'buy', '80', { stopPrice: '81' }, 'INVALID_PRICE § 18(3)'],
  ['a stop off the tick', 'buy', null, stopAt('80.001'), 'INVALID_PRICE § 24(1)'],
  ['an OCO order without its limit', 'buy', null, orStopAt('81'), 'INVALID_PRICE § 18(3)'],
  ['an OCO buy whose stop is not above its limit', 'buy', '80', orStopAt('80'), 'INVALID_PRICE § 20(1)'],
  ['an OCO sell whose stop is not below its limit', 'sell', '80', orStopAt('80'), 'INVALID_PRICE § 20(1)'],
  [
    'an immediate-or-cancel stop',
    'buy',
    null,
    { ...stopAt('81'), ...IMMEDIATE_OR_CANCEL },
    'ORDER_TYPE_NOT_ALLOWED § 20(5)',
  ],
])('§ 20(1) %s is refused', (_, side, price, terms, refusal) => {
  expect(market[side](alpha, 1, price, terms).refusal).toBe(refusal);
});

describe('§ 20(1), (5) a one-cancels-other order', () => {
  let placed;
  beforeEach(() => {
    placed = market.enter(alpha, 'B 5@78 stop 82');
  });

  test('trades at its limit, and the rest of it becomes a market order at its stop', () => {
    expect(market.sell(beta, 2, '77').trades).toEqual(['alpha buys 2 @ 78 from beta']);
    floor.restart();
    market.enter(beta, 'B 1@70, S 9@83');
    expect(tradeAt('82').trades.slice(1)).toEqual(['alpha buys 3 @ 83 from beta']);
    expect(market.bids).toEqual(['1 @ 70']);
  });

  test('that is filled at its limit has no stop left', () => {
    market.sell(beta, 5, '78');
    expect(triggeredIn(tradeAt('82'))).toEqual([]);
  });

  test('loses its limit when it is triggered', () => {
    tradeAt('82');
    expect([market.bids, market.book.bids.marketQuantity, market.order(placed).price]).toEqual([[], 5, null]);
    expect(market.modify(placed, { stopPrice: '90' }).refusal).toBe('INVALID_PRICE § 18(3)');
  });

  test.each([{ price: '82' }, { stopPrice: '78' }])('cannot be changed to %j', (change) => {
    expect(market.modify(placed, change).refusal).toBe('INVALID_PRICE § 20(1)');
  });
});
