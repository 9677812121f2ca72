import { alpha, beta, gamma, GOOD_TILL_CANCELLED, openCurve, operator } from '../../../support/floor.js';

let floor, apr, may, spread;
beforeEach(() => {
  ({ floor, apr, may, spread } = openCurve());
});
const bookOf = ({ bids, asks }) => [...bids, ...asks].join(', ');
const statuses = () => floor.rows('quotes').map(({ status }) => status);
const sideOf = ({ quote }, side) => ({ order: quote.orders[side] });

test('§ 21(1) one entry makes a bid and an ask, in a contract or a combination', () => {
  apr.quote(alpha, '5@79 6@81');
  spread.quote(alpha, '1@-1 2@3');
  expect([bookOf(apr), bookOf(spread)]).toEqual(['5 @ 79, 6 @ 81', '1 @ -1, 2 @ 3']);
});

test.each([
  ['5@80 5@80', {}, 'INVALID_PRICE § 21(1)'],
  ['5@81 5@80', {}, 'INVALID_PRICE § 21(1)'],
  ['5@78 5@80.001', {}, 'INVALID_PRICE § 24(1)'],
  ['5@78 0@80', {}, 'INVALID_QUANTITY § 20(2)'],
  ['5@78 5@80', { account: 'P1' }, 'INVALID_INPUT § 20(3)'],
  ['5@78 5@80', { instrument: 'DEC' }, 'NOT_FOUND'],
])('§ 21(1) %s with %j is refused as a whole, and the last quote stays', (sides, terms, refusal) => {
  apr.quote(alpha, '1@79 1@81');
  expect([apr.quote(alpha, sides, terms).refusal, bookOf(apr)]).toEqual([refusal, '1 @ 79, 1 @ 81']);
});

test("§ 21(1) a quote replaces its user's last one, never trades with it, and leaves a colleague's", () => {
  apr.quote(floor.addUser('colleague', 'TRADER', alpha), '2@70 2@90');
  apr.quote(alpha, '1@79 1@81');
  floor.restart();
  const reply = apr.quote(alpha, '3@82 3@83');
  expect([reply.trades, reply.cancelReasons]).toEqual([[], ['QUOTE_REPLACED', 'QUOTE_REPLACED']]);
  expect(bookOf(apr)).toBe('3 @ 82, 2 @ 70, 3 @ 83, 2 @ 90');
});

test('§ 21(1) each quote of a mass quote is accepted or refused on its own', () => {
  const quotes = [apr.quoteInput('1@79 1@81'), may.quoteInput('1@79 1@77'), may.quoteInput('1@77 1@79')];
  expect(floor.send(alpha, 'enterQuotes', { quotes }).refusals).toEqual([null, 'INVALID_PRICE § 21(1)', null]);
  expect(floor.send(alpha, 'enterQuotes', { quotes: Array(1001).fill(quotes[0]) }).refusal).toBe('INVALID_INPUT');
});

test('§ 21(2) each side trades on its own, on entry or later', () => {
  apr.sell(beta, 5, '78');
  expect([apr.quote(alpha, '5@79 5@81').trades, bookOf(apr)]).toEqual([['alpha buys 5 @ 78 from beta'], '5 @ 81']);
  expect(apr.buy(beta, 2, '81').trades).toEqual(['beta buys 2 @ 81 from alpha']);
});

test('§ 21(3) the book shows quotes apart from orders', () => {
  apr.buy(beta, 2, '79');
  apr.quote(alpha, '5@79 5@81');
  apr.sell(gamma, 1, '79');
  const { levels, entries } = apr.book.bids;
  expect([levels, entries]).toMatchObject([
    [{ quantity: 6, quoteQuantity: 5 }],
    [{ isQuote: false }, { isQuote: true }],
  ]);
});

describe('§ 21(3)', () => {
  let gas;
  beforeEach(() => {
    gas = floor.list('TTF', floor.define('GAS'));
    for (const market of [apr, gas]) market.quote(alpha, '5@79 5@81');
    spread.quote(alpha, '5@1 5@3');
    apr.buy(alpha, 1, '70');
    apr.quote(beta, '1@60 1@90');
  });
  const COMMANDS = [['cancelQuotes'], ['suspendQuotes'], ['modifyQuotes', { quantity: 2 }]];

  test.each(
    [
      [{}, ['APR', 'APR/MAY', 'TTF']],
      [{ instrument: 'APR' }, ['APR']],
      [{ product: 'POWER' }, ['APR', 'APR/MAY']],
      [{ user: 'colleague' }, []],
    ].flatMap((row) => COMMANDS.map(([kind, change]) => [kind, ...row, change])),
  )('%s with %j reaches %j', (kind, filter, instruments, change) => {
    floor.addUser('colleague', 'TRADER', alpha);
    const reply = floor.send(alpha, kind, { ...filter, ...change });
    expect(reply.results.map(({ quote }) => quote.instrumentId)).toEqual(instruments);
    const changed = reply
      .eventsOf('OrderChanged')
      .map(({ order }) => [order.memberId, order.instrumentId, order.isQuote]);
    expect(changed).toEqual(instruments.flatMap((id) => Array(2).fill([alpha, id, true])));
  });

  test.each([
    [{ bidShift: '-0.5', askShift: '1' }, [null], '5 @ 78.5, 5 @ 82'],
    [{ quantity: 7 }, [null], '7 @ 79, 7 @ 81'],
    [{ bidShift: '2' }, ['INVALID_PRICE § 21(1)'], '5 @ 79, 5 @ 81'],
    [{ bidShift: '-80' }, ['INVALID_PRICE § 18(3)'], '5 @ 79, 5 @ 81'],
  ])("a product's quotes change by %j, or stay", (change, refusals, book) => {
    expect([floor.send(alpha, 'modifyQuotes', { product: 'GAS', ...change }).refusals, bookOf(gas)]).toEqual([
      refusals,
      book,
    ]);
  });

  test.each([
    ['modifyQuotes', {}, 'INVALID_INPUT'],
    ['cancelQuotes', { product: 'COAL' }, 'NOT_FOUND'],
    ['suspendQuotes', { user: beta }, 'NOT_FOUND'],
  ])('%s with %j is refused', (kind, input, refusal) => {
    expect(floor.send(alpha, kind, input).refusal).toBe(refusal);
  });

  test('what was open of a suspended quote comes back, also after a restart', () => {
    gas.enter(beta, 'S 5@79, B 2@81');
    floor.send(alpha, 'suspendQuotes', { product: 'GAS' });
    floor.restart();
    expect(bookOf(gas)).toBe('');
    floor.send(alpha, 'reactivateQuotes', {});
    expect(bookOf(gas)).toBe('3 @ 81');
  });

  test.each([
    [alpha, 'cancelQuotes', {}],
    [alpha, 'cancelOrders', {}],
    [operator, 'deleteMemberOrders', { member: alpha, reason: 'On request' }],
  ])('after %s has sent %s, no suspended quote comes back', (user, kind, input) => {
    floor.send(alpha, 'suspendQuotes', { product: 'GAS' });
    floor.send(user, kind, input);
    expect([floor.send(alpha, 'reactivateQuotes', {}).results, statuses()]).toEqual([
      [],
      ['ENDED', 'ENDED', 'ENDED', 'ACTIVE'],
    ]);
  });
});

describe('§ 21(4)', () => {
  let quoted;
  beforeEach(() => {
    quoted = apr.quote(alpha, '5@79 5@81');
    apr.sell(beta, 1, '81');
  });
  const send = (kind, input) => floor.send(alpha, kind, input);
  const modifyBid = (change) => apr.modify(sideOf(quoted, 'BUY'), change);

  test.each([
    ['the same quote again', alpha, () => apr.quote(alpha, '5@79 5@81')],
    ['a quote with a smaller bid', alpha, () => apr.quote(alpha, '4@79 5@81')],
    ['a smaller bid', alpha, () => modifyBid({ quantity: 4 })],
    ['smaller sides', alpha, () => send('modifyQuotes', { quantity: 4 })],
    [
      'smaller sides, from another connection',
      alpha,
      () => floor.sendOn('other', alpha, 'modifyQuotes', { quantity: 4 }),
    ],
    ['a quote with a larger bid', beta, () => apr.quote(alpha, '6@79 4@81')],
    ['a quote with another bid', beta, () => apr.quote(alpha, '5@78 5@81')],
    ['a larger bid', beta, () => modifyBid({ quantity: 6 })],
    ['another bid', beta, () => modifyBid({ price: '78' })],
    ['shifted bids', beta, () => send('modifyQuotes', { bidShift: '-1' })],
    ['a pause', beta, () => send('suspendQuotes', {}) && send('reactivateQuotes', {})],
  ])('after %s, the first ask is that of %s', (_, first, change) => {
    change().accepted();
    floor.restart();
    expect(apr.buy(gamma, 1, '81').trades).toEqual([`gamma buys 1 @ 81 from ${first}`]);
  });

  test('a new entry of one side must pass the limits with the other side too', () => {
    floor.supervise('setOrderLimit', { productGroup: 'ENERGY', tradingType: 'ORDER_BOOK', maxQuantity: 4 });
    expect(modifyBid({ price: '78', quantity: 4 }).refusal).toBe('ORDER_LIMIT_EXCEEDED § 23(2)');
    expect(modifyBid({ quantity: 4 }).refusal).toBeNull();
  });

  test('one side cannot reach the other, or outlast the day', () => {
    expect(modifyBid({ price: '81' }).refusal).toBe('INVALID_PRICE § 21(1)');
    expect(modifyBid(GOOD_TILL_CANCELLED).refusal).toBe('INVALID_INPUT § 21(5)');
  });
});

test('§ 21(5) quotes end with the trading phase, suspended ones too, and none is taken after it', () => {
  apr.quote(alpha, '5@79 5@81');
  may.quote(alpha, '5@77 5@79');
  floor.send(alpha, 'suspendQuotes', { instrument: 'MAY' });
  floor.moveTo('18:00');
  expect([bookOf(apr), statuses()]).toEqual(['', ['ENDED', 'ENDED']]);
  expect(apr.quote(alpha, '5@79 5@81').refusal).toBe('WRONG_PHASE § 21(5)');
  floor.moveTo('2026-03-03 10:00');
  expect(floor.send(alpha, 'reactivateQuotes', {}).results).toEqual([]);
});

test('§ 21(5) a reactivation is checked and may trade like a new entry', () => {
  const limit = (maxQuantity) =>
    floor.supervise('setOrderLimit', { productGroup: 'ENERGY', tradingType: 'ORDER_BOOK', maxQuantity });
  apr.quote(alpha, '5@79 5@81');
  floor.send(alpha, 'suspendQuotes', {});
  apr.buy(beta, 1, '82');
  limit(4);
  expect([floor.send(alpha, 'reactivateQuotes', {}).refusals, statuses()]).toEqual([
    ['ORDER_LIMIT_EXCEEDED § 23(2)'],
    ['SUSPENDED'],
  ]);
  limit(5);
  expect(floor.send(alpha, 'reactivateQuotes', {}).trades).toEqual(['beta buys 1 @ 82 from alpha']);
});

test('§ 19(2) a quote from pre-trading takes part in the opening auction', () => {
  floor.moveTo('2026-03-03 07:30');
  apr.buy(beta, 1, '81');
  expect(apr.quote(alpha, '5@79 5@81').trades).toEqual([]);
  expect(floor.moveTo('08:00').trades).toEqual(['beta buys 1 @ 81 from alpha']);
});
