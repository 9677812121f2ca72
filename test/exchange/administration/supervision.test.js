import { alpha, beta, gamma, GOOD_TILL_CANCELLED, IMMEDIATE_OR_CANCEL, openCurve } from '../../support/floor.js';

let floor, apr, may, spread;
beforeEach(() => {
  ({ floor, apr, may, spread } = openCurve());
});
const reason = 'A fault';
const APR = { scope: 'INSTRUMENT', subject: 'APR' };
const VENUE = { scope: 'VENUE' };
const ALPHA = { scope: 'MEMBER', subject: alpha };
const measure = (kind, input) => floor.supervise(kind, { reason, ...input });

test.each([
  [APR, 'HALTED TRADING HALTED TRADING'],
  [{ scope: 'PRODUCT', subject: 'POWER' }, 'HALTED HALTED HALTED TRADING'],
  [VENUE, 'HALTED HALTED HALTED HALTED'],
  [ALPHA, 'TRADING TRADING TRADING TRADING'],
])('§ 14(1) after a halt of %j, two months, their spread and another product are %s', (scope, phases) => {
  const gas = floor.list('TTF', floor.define('GAS'));
  measure('halt', scope);
  floor.restart();
  floor.moveTo('2026-03-03 10:00');
  expect([apr, may, spread, gas].map(({ phase }) => phase).join(' ')).toBe(phases);
});

test('§ 14(1) in a halt orders stay, and can only be reduced, be deleted or expire', () => {
  const [placed, forTheDay] = [apr.buy(alpha, 2, '79'), apr.buy(alpha, 1, '78')];
  measure('halt', VENUE);
  const replies = [apr.sell(beta, 1, '79'), apr.quote(beta, '1@70 1@90'), apr.modify(placed, { quantity: 99 })];
  expect(replies.map(({ refusal }) => refusal)).toEqual(Array(3).fill('WRONG_PHASE § 14(1)'));
  expect([apr.cancel(placed).refusal, apr.bids]).toEqual([null, ['1 @ 78']]);
  expect(floor.list('NEW', 'POWER').phase).toBe('HALTED');
  floor.moveTo('18:00');
  expect(apr.order(forTheDay).status).toBe('EXPIRED');
});

describe('§ 19(3) after a halt', () => {
  beforeEach(() => {
    apr.sell(beta, 2, '80', GOOD_TILL_CANCELLED);
    measure('halt', APR);
  });

  test('orders are collected for five minutes, also across a restart, and trading reopens with an auction', () => {
    measure('resume', APR);
    expect(apr.buy(alpha, 3, '82').trades).toEqual([]);
    expect(apr.buy(gamma, 1, '82', IMMEDIATE_OR_CANCEL).refusal).toBe('WRONG_PHASE § 27(2)');
    floor.restart();
    floor.moveTo(floor.now + 299_999);
    expect([apr.phase, spread.phase, apr.indicative]).toEqual(['AUCTION_CALL', 'AUCTION_CALL', '2 @ 82']);
    expect(floor.moveTo('10:05').trades).toEqual(['alpha buys 2 @ 82 from beta']);
    expect([apr.phase, floor.rows('trades')[0].kind]).toEqual(['TRADING', 'CALL_AUCTION']);
  });

  test('a call of no length reopens at once', () => {
    measure('resume', { ...APR, callSeconds: 0 });
    expect(apr.phase).toBe('TRADING');
  });

  test.each([
    ['a new halt', () => measure('halt', APR), 'HALTED'],
    ['a wider halt', () => measure('halt', VENUE), 'HALTED'],
    ['the end of trading', () => {}, 'POST_TRADING'],
  ])('%s during the call prevents the auction', (_, interrupt, phase) => {
    floor.moveTo('17:58');
    measure('resume', APR);
    apr.buy(alpha, 1, '80', GOOD_TILL_CANCELLED).accepted();
    interrupt();
    expect([floor.moveTo('18:10').trades, apr.phase]).toEqual([[], phase]);
  });

  test('that outlasted the opening, the auction is made up for', () => {
    measure('resume', { ...APR, callSeconds: 0 });
    floor.moveTo('2026-03-03 07:30');
    apr.buy(alpha, 1, '80');
    measure('halt', APR);
    expect(floor.moveTo('09:00').trades).toEqual([]);
    expect(measure('resume', { ...APR, callSeconds: 0 }).trades).toEqual(['alpha buys 1 @ 80 from beta']);
  });
});

test('§ 14(1), (3) a halted member loses its orders and enters none until it resumes, while others trade on', () => {
  apr.buy(alpha, 1, '79');
  may.quote(alpha, '1@70 1@90');
  expect(measure('halt', ALPHA).cancelReasons).toEqual(Array(3).fill('SUPERVISION'));
  floor.restart();
  expect([apr.buy(alpha, 1, '79').refusal, floor.exchange.limits(alpha).halted]).toEqual([
    'NOT_PERMITTED § 14(1)',
    true,
  ]);
  expect(apr.trade(beta, 1, '79', gamma).trades).toEqual(['beta buys 1 @ 79 from gamma']);
  measure('resume', ALPHA);
  expect(apr.buy(alpha, 1, '79').refusal).toBeNull();
});

test.each([
  ['halt', APR, 'WRONG_PHASE § 14(1)'],
  ['halt', { scope: 'PRODUCT' }, 'INVALID_INPUT'],
  ['halt', { ...VENUE, subject: 'APR' }, 'INVALID_INPUT'],
  ['halt', { ...VENUE, reason: ' ' }, 'INVALID_INPUT'],
  ['halt', { ...ALPHA, subject: 'nobody' }, 'NOT_FOUND'],
  ['resume', VENUE, 'WRONG_PHASE § 14(1)'],
  ['resume', { ...APR, callSeconds: -1 }, 'INVALID_INPUT'],
  ['resume', { ...APR, callSeconds: 86_401 }, 'INVALID_INPUT'],
])('§ 14(1) while APR is halted, %s with %j is refused', (kind, input, refusal) => {
  measure('halt', APR);
  expect(measure(kind, input).refusal).toBe(refusal);
});

test.each([
  ['halt', VENUE, { kind: 'HALT', memberId: null, reason }],
  ['halt', ALPHA, { kind: 'HALT', memberId: alpha, reason }],
  ['resume', APR, { kind: 'RESUMPTION', memberId: null, reason }],
  ['publishNotice', { text: 'Maintenance' }, { kind: 'ANNOUNCEMENT', memberId: null, text: 'Maintenance' }],
  ['publishNotice', { text: 'Call us', member: beta }, { kind: 'ANNOUNCEMENT', memberId: beta, text: 'Call us' }],
])('§ 14(2) %s with %j tells those affected', (kind, input, notice) => {
  measure('halt', APR);
  expect([...measure(kind, input).notices, floor.rows('notices').at(-1)]).toMatchObject([notice, notice]);
});

test.each([
  [{ text: '' }, 'INVALID_INPUT'],
  [{ text: 'x'.repeat(2001) }, 'INVALID_INPUT'],
  [{ text: 'Call us', member: 'nobody' }, 'NOT_FOUND'],
])('§ 14(2) a notice needs a text and an addressee that exists (%#)', (input, refusal) => {
  expect(floor.supervise('publishNotice', input).refusal).toBe(refusal);
});

test('§ 9 supervision deletes an open order, and tells its member why', () => {
  const order = String(apr.buy(alpha, 1, '79').order.id);
  expect(measure('deleteOrder', { order, reason: '' }).refusal).toBe('INVALID_INPUT');
  const { cancelReasons, notices } = measure('deleteOrder', { order });
  expect([cancelReasons, notices, apr.bids]).toMatchObject([
    ['SUPERVISION'],
    [{ kind: 'DELETION', memberId: alpha, reason }],
    [],
  ]);
  expect([order, '99'].map((id) => measure('deleteOrder', { order: id }).refusal)).toEqual([
    'NO_LONGER_OPEN § 24(3)',
    'NOT_FOUND',
  ]);
});

test.each([
  [{}, { cancelledCount: 4 }],
  [{ instrument: 'MAY' }, { cancelledCount: 2 }],
  [{ user: beta }, { rejection: { code: 'NOT_FOUND' } }],
  [{ member: 'nobody' }, { rejection: { code: 'NOT_FOUND' } }],
  [{ reason: '' }, { rejection: { code: 'INVALID_INPUT' } }],
])("§ 15(2), § 24(3) deleting a member's orders and quotes with %j comes to %j", (input, outcome) => {
  apr.enter(alpha, 'B 1@79, B 1 stop 90');
  may.quote(alpha, '1@70 1@90');
  apr.sell(beta, 1, '95');
  expect(measure('deleteMemberOrders', { member: alpha, ...input }).outcome).toMatchObject(outcome);
  expect(apr.asks).toEqual(['1 @ 95']);
});
