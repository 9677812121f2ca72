import { DAY } from '../../../src/exchange/values/time.ts';
import {
  alpha,
  at,
  beta,
  GOOD_TILL_CANCELLED,
  goodTill,
  IMMEDIATE_OR_CANCEL,
  openMarket,
} from '../../support/floor.js';

/** Each phase change of a reply, with its time in UTC. */
const phaseChanges = ({ changes }) =>
  changes.entries.flatMap((entry) =>
    entry.events
      .filter(({ kind }) => kind === 'PhaseChanged')
      .map(({ instrumentId, phase }) => `${new Date(entry.at).toISOString().slice(5, 16)} ${instrumentId} ${phase}`),
  );

test.each([
  ['07:30', 'CLOSED', 'PRE_TRADING'],
  ['08:00', 'PRE_TRADING', 'TRADING'],
  ['18:00', 'TRADING', 'POST_TRADING'],
  ['18:30', 'POST_TRADING', 'CLOSED'],
])('§ 19(1) at %s sharp %s gives way to %s', (time, before, after) => {
  const market = openMarket({ start: '2026-03-02 07:00' });
  market.floor.moveTo(at(`2026-03-02 ${time}`) - 1);
  expect(market.phase).toBe(before);
  market.floor.moveTo(time);
  expect(market.phase).toBe(after);
});

test('§ 19(1) phases without a length are skipped', () => {
  const hours = { preTrading: '00:00', trading: '00:00', postTrading: '18:00', closed: '18:00' };
  const { floor } = openMarket({ product: { hours } });
  expect(phaseChanges(floor.moveTo('2026-03-03 10:00'))).toEqual(['03-02T17:00 APR CLOSED', '03-02T23:00 APR TRADING']);
});

test.each([
  ['2026-03-26', '2026-03-30', ['03-27T07:00', '03-30T06:00']],
  ['2026-10-22', '2026-10-26', ['10-23T06:00', '10-26T07:00']],
])('§ 2(2) trading hours follow the clock change after %s', (thursday, monday, openings) => {
  const { floor } = openMarket({ start: `${thursday} 10:00` });
  const changes = phaseChanges(floor.moveTo(`${monday} 10:00`)).filter((change) => change.endsWith(' TRADING'));
  expect(changes).toEqual(openings.map((time) => `${time} APR TRADING`));
});

test.each([
  ['07:30', 'PRE_TRADING', { entry: null, restricted: 'WRONG_PHASE § 27(2)' }],
  ['08:00', 'TRADING', { entry: null, restricted: null }],
  ['18:00', 'POST_TRADING', { entry: null, restricted: 'WRONG_PHASE § 27(2)' }],
  ['18:30', 'CLOSED', { entry: 'WRONG_PHASE § 27(1)', restricted: 'WRONG_PHASE § 27(1)' }],
])('§ 19(2)-(4), § 27(1)-(2) what can be entered, changed and deleted at %s in %s', (time, _, expected) => {
  const market = openMarket();
  const placed = market.buy(alpha, 5, '80', GOOD_TILL_CANCELLED);
  market.floor.moveTo(`2026-03-03 ${time}`);
  expect(market.buy(alpha, 1, '80').refusal).toBe(expected.entry);
  expect(market.buy(alpha, 1, '80', IMMEDIATE_OR_CANCEL).refusal).toBe(expected.restricted);
  expect(market.modify(placed, { quantity: 4 }).refusal).toBe(expected.entry);
  expect(market.cancel(placed).order.status).toBe('CANCELLED');
});

test.each([
  ['§ 19(2) pre-trading', '07:45', '2026-03-02 08:00'],
  ['§ 19(4) post-trading', '18:15', '2026-03-03 08:00'],
])('%s collects orders for the next opening auction', (_, time, opening) => {
  const market = openMarket({ start: `2026-03-02 ${time}` });
  market.sell(alpha, 5, '80');
  const bid = market.buy(beta, 5, '81');
  expect(bid.trades).toEqual([]);
  expect(market.modify(bid, { price: '80' }).trades).toEqual([]);
  expect(market.floor.moveTo(opening).trades).toEqual(['beta buys 5 @ 80 from alpha']);
});

describe('a product without hours', () => {
  test('§ 2(3) trades at night, at weekends and on holidays', () => {
    const market = openMarket({ start: '2026-04-02 23:00', product: { hours: null } });
    expect(phaseChanges(market.floor.moveTo('2026-04-05 03:00'))).toEqual([]);
    expect(market.trade(alpha, 1, '80', beta).trades).toEqual(['alpha buys 1 @ 80 from beta']);
  });
});

describe('catching up after downtime', () => {
  test('§ 19 all that fell due happens in time order, each at its own time', () => {
    const { floor } = openMarket({ start: '2026-03-06 17:00' });
    const hours = { preTrading: '07:00', trading: '07:45', postTrading: '18:15', closed: '19:00' };
    floor.list('WEEK', floor.define('LONG', { hours }), { expiresAt: at('2026-03-09 07:50') });
    floor.restart();
    expect(phaseChanges(floor.moveTo('2026-03-09 09:00'))).toEqual([
      '03-06T17:00 APR POST_TRADING',
      '03-06T17:15 WEEK POST_TRADING',
      '03-06T17:30 APR CLOSED',
      '03-06T18:00 WEEK CLOSED',
      '03-09T06:00 WEEK PRE_TRADING',
      '03-09T06:30 APR PRE_TRADING',
      '03-09T06:45 WEEK TRADING',
      '03-09T06:50 WEEK EXPIRED',
      '03-09T07:00 APR TRADING',
    ]);
  });

  test('§ 19(3) a missed opening auction is held at its time, before its orders lapse', () => {
    const market = openMarket({ start: '2026-03-02 07:45' });
    const ask = market.sell(alpha, 5, '80');
    market.buy(beta, 3, '80');
    market.floor.moveTo('2026-03-05 12:00');
    expect(market.floor.rows('trades')).toMatchObject([{ quantity: 3, executedAt: at('2026-03-02 08:00') }]);
    expect(market.order(ask)).toMatchObject({ status: 'EXPIRED', closedAt: at('2026-03-02 18:00') });
  });

  test('§ 24(4) a command cannot meet an order that lapsed before it', () => {
    const market = openMarket({ simulated: false });
    market.sell(alpha, 5, '80', goodTill('2026-03-03'));
    const command = { kind: 'placeOrder', userId: beta, input: market.orderInput('BUY', 5, '80') };
    const { outcome } = market.floor.exchange.apply(command, at('2026-03-04 10:00'));
    expect(outcome.order).toMatchObject({ filledQuantity: 0, enteredAt: at('2026-03-04 10:00') });
  });
});

describe('the clock', () => {
  test('advanceClock does what falls due on the way', () => {
    const { floor } = openMarket();
    const reply = floor.supervise('advanceClock', { to: at('2026-03-02 18:10') });
    expect(phaseChanges(reply)).toEqual(['03-02T17:00 APR POST_TRADING']);
    expect([reply.clock.now, floor.now]).toEqual([at('2026-03-02 18:10'), at('2026-03-02 18:10')]);
  });

  test.each([
    ['stand still', true, 0, null],
    ['go back', true, -1, 'INVALID_INPUT'],
    ['leap more than 1,830 days', true, 1830 * DAY + 1, 'INVALID_INPUT'],
    ['move a real clock', false, 1, 'NOT_PERMITTED'],
  ])('advanceClock asked to %s', (_, simulated, step, refusal) => {
    const { floor } = openMarket({ simulated });
    const before = floor.now;
    expect(floor.supervise('advanceClock', { to: before + step }).refusal).toBe(refusal);
    expect(floor.now).toBe(before);
  });

  test('§ 24(1) time stamps never go back, even if the real clock does', () => {
    const market = openMarket({ simulated: false });
    const { now } = market.floor;
    const command = { kind: 'placeOrder', userId: beta, input: market.orderInput('BUY', 5, '80') };
    expect(market.floor.turn([command], now - 5000)[0].order.enteredAt).toBe(now);
  });
});
