import { jest } from '@jest/globals';
import pg from 'pg';
import { defer } from '../support/cleanup.js';
import { codesOf } from '../support/clients.js';
import { startVenue } from '../support/local-venue.js';
import { instrument, order, product, times } from '../support/venue.js';

const NOON = '2027-06-01T10:00:00.000Z';
const POSITION = 'member { id } instrument { id } account';

/** The leaves of a node, as one text. */
const textOf = (node) => (typeof node === 'object' && node ? Object.values(node).map(textOf).join(' ') : String(node));

let venue;
let operator;
beforeAll(async () => {
  venue = await startVenue();
  ({ operator } = venue);
  await venue.addUser('alpha-viewer', 'VIEWER', 'ALPHA');
  await operator.must('defineProduct', product('EUA', { group: 'CO2', commodity: 'EMISSIONS', kind: 'SPOT' }));
  await operator.must('listInstrument', instrument('SPOT', { product: 'EUA', expiresAt: NOON }));
  for (const day of [26, 27, 28]) {
    await operator.must('setSettlementPrice', { instrument: 'JUL', date: `2027-05-${day}`, price: `${day}.5` });
  }
  await venue.trade('alpha', 'beta', 5, '80');
  await venue.place('alpha', 'BUY', 2, '79', { clientOrderId: 'named' });
  await venue.advanceTo(NOON);
  await venue.trade('alpha', 'gamma', 1, '-3.5', { instrument: 'AUG', account: 'M1' });
  await venue.trade('alpha', 'beta', 1, '81', { account: 'P2' });
  await venue.as('beta').must('cancelOrder', { order: await venue.place('beta', 'SELL', 1, '90') });
});

describe('a filter', () => {
  test.each([
    ['members(role: CLEARING_MEMBER)', 'BANK,GAMMA'],
    ['users(member: "ALPHA")', 'alpha,alpha-viewer'],
    ['users(role: SUPERVISION)', 'operator'],
    ['products(commodity: EMISSIONS)', 'EUA'],
    ['products(kind: FUTURE)', 'POWER'],
    ['products(group: "CO2")', 'EUA'],
    ['instruments(product: "POWER")', 'AUG,JUL'],
    ['instruments(phase: [EXPIRED, CLOSED])', 'SPOT'],
    ['instruments(phase: [])', ''],
    ['settlementPrices(instrument: "AUG")', '', 'price'],
    ['orders(instrument: "AUG")', '4,5'],
    ['orders(status: [OPEN])', '3'],
    ['orders(status: [OPEN, CANCELLED])', '3,8'],
    ['orders(side: SELL, member: "BETA")', '1,6,8'],
    ['orders(user: "gamma")', '4'],
    ['orders(clientOrderId: "named")', '3'],
    [`orders(entered: { before: "${NOON}" })`, '1,2,3'],
    [`orders(entered: { from: "${NOON}" }, side: BUY)`, '5,7'],
    ['orders(instrument: null, status: null, entered: { from: null }, newestFirst: null, first: 2)', '1,2'],
    ['trades(instrument: "JUL")', '1,3'],
    ['trades(kind: ORDER_BOOK)', '1,2,3'],
    ['trades(kind: CALL_AUCTION)', ''],
    [`trades(executed: { from: "${NOON}" })`, '2,3'],
    ['fills(member: "ALPHA", instrument: "JUL")', '80,81', 'price'],
    ['fills(account: M1)', '-3.5,-3.5', 'price'],
    [`fills(executed: { before: "${NOON}" })`, '80,80', 'price'],
    ['positionPage(instrument: "AUG")', 'ALPHA AUG M1,GAMMA AUG M1', POSITION],
    ['positionPage(member: "BETA", account: P2)', 'BETA JUL P2', POSITION],
    ['journal(member: "BETA", kind: "cancelOrder")', 'beta', 'user { id }'],
    ['journal(user: "gamma")', 'placeOrder', 'kind'],
    [`journal(kind: "placeOrder", at: { before: "${NOON}" })`, 'beta,alpha,alpha', 'user { id }'],
  ])('%s finds [%s]', async (list, expected, selection = 'id') => {
    expect((await operator.list(list, selection)).map(textOf).join()).toBe(expected);
  });
});

describe('pages', () => {
  const LISTS = [
    { name: 'members' },
    { name: 'users' },
    { name: 'products' },
    { name: 'instruments' },
    { name: 'positionPage', selection: POSITION },
    { name: 'settlementPrices', filter: 'instrument: "JUL"', selection: 'date price', isReversible: true },
    { name: 'orders', isReversible: true },
    { name: 'trades', isReversible: true },
    { name: 'fills', isReversible: true },
    { name: 'journal', selection: 'position', isReversible: true },
  ].map((list) => ({ filter: '', ...list }));

  test.each(LISTS)('of $name add up to the list', async ({ name, filter, selection, isReversible }) => {
    const whole = await operator.list(`${name}(${filter} first: 1000)`, selection);
    expect(whole.length).toBeGreaterThan(1);
    expect(await operator.pages(name, `${filter} first: 1`, selection)).toEqual(whole.map((node) => [node]));
    expect(await operator.pages(name, `${filter} first: ${whole.length}`, selection)).toEqual([whole]);
    if (!isReversible) return;
    const backwards = await operator.pages(name, `${filter} first: 2, newestFirst: true`, selection);
    expect(backwards.flat()).toEqual(whole.toReversed());
  });

  test.each(LISTS)('of $name refuse a bad cursor and a bad size', async ({ name, filter }) => {
    const cursorOf = async (list) => (await operator.get(`${list} { pageInfo { endCursor } }`)).pageInfo.endCursor;
    const own = await cursorOf(`${name}(${filter} first: 1)`);
    const withNul = Buffer.concat([Buffer.from(own, 'base64url'), Buffer.of(0)]).toString('base64url');
    const foreign = await cursorOf(name === 'orders' ? 'trades' : 'orders');
    const cursors = ['', 'nonsense', `${own}!`, withNul, foreign, await operator.get('streamCursor')];
    const sizes = [0, -1, 1001, null];
    for (const argument of [...cursors.map((each) => `after: "${each}"`), ...sizes.map((each) => `first: ${each}`)]) {
      const reply = await operator.send(`{ ${name}(${filter} ${argument}) { __typename } }`);
      expect([argument, codesOf(reply)]).toEqual([argument, ['BAD_USER_INPUT']]);
    }
  });

  test('that are empty have no cursor', async () => {
    const { pageInfo } = await operator.get('orders(user: "nobody") { pageInfo { hasNextPage endCursor } }');
    expect(pageInfo).toEqual({ hasNextPage: false, endCursor: null });
  });
});

describe('a query for one thing', () => {
  test.each([
    ['clock { now simulated }', `${NOON} true`],
    ['me { id role member { id } }', 'operator SUPERVISION null'],
    ['calendarDay(calendar: GENERAL, date: "2027-03-26") { isBusinessDay }', 'false'],
    ['calendarDays(calendar: GENERAL, from: "2027-06-04", to: "2027-06-06") { isBusinessDay }', 'true false false'],
    ['instrument(id: "JUL") { lastPrice settlementPrice product { tickSize } }', '81 28.5 0.01'],
    ['order(id: 2) { status filledQuantity openQuantity fills { price trade { id } } }', 'FILLED 5 0 80 1'],
    ['trade(id: 2) { price quantity contractVolume executedAt }', `-3.5 1 744 ${NOON}`],
    ['positions(member: "BETA", account: P1) { long short }', '0 5'],
    ['orderBook(instrument: "JUL") { bids { levels { price quantity } entries { quantity } } }', '79 2 2'],
    ['orderBook(instrument: "SPOT") { bids { levels { price } } }', ''],
  ])('%s gives "%s"', async (field, expected) => {
    expect(textOf(await operator.get(field))).toBe(expected);
  });

  test.each(['member', 'user', 'product', 'instrument', 'order', 'trade'])('%s is null if unknown', async (name) => {
    for (const id of ['nothing', '', '999', '-1', '1.0'])
      expect(await operator.get(`${name}(id: "${id}") { id }`)).toBeNull();
  });
});

describe('scalars', () => {
  const USES = {
    Decimal:
      'mutation ($value: Decimal!) { setSettlementPrice(input: { instrument: "none", price: $value }) { __typename } }',
    Date: 'query ($value: Date!) { calendarDay(calendar: GENERAL, date: $value) { date } }',
    DateTime: 'query ($value: DateTime) { trades(executed: { from: $value }) { __typename } }',
    LocalTime: `mutation ($value: LocalTime!) { amendProduct(input: { product: "none",
      hours: { preTrading: $value, trading: $value, postTrading: $value, closed: $value } }) { __typename } }`,
  };

  test.each([
    ['Decimal', ['0', '-12.50'], [12.5, 1, '1e3', '1,000', '', '.5', '1.', '+1', ' 1', 'NaN']],
    ['Date', ['2028-02-29', '1900-01-01', '2999-12-31'], ['2027-02-29', '2027-6-1', '1899-12-31', NOON, 20270601]],
    [
      'DateTime',
      [NOON, '2027-06-01t12:00:00+02:00'],
      ['2027-06-01T10:00:00', '2027-02-30T10:00:00Z', '2027-06-01T24:00:00Z', '3000-01-01T00:00:00Z', '2027-06-01', 0],
    ],
    ['LocalTime', ['00:00', '23:59'], ['24:00', '8:00', '08:60', '08:00:00']],
  ])('%s takes %j and refuses the malformed', async (scalar, good, bad) => {
    for (const value of [...good, ...bad]) {
      const codes = codesOf(await operator.send(USES[scalar], { value }));
      expect([value, codes]).toEqual([value, good.includes(value) ? [] : ['BAD_USER_INPUT']]);
    }
  });

  test('a number written into the document is no Decimal', async () => {
    const source = 'mutation { setSettlementPrice(input: { instrument: "JUL", price: 1.5 }) { __typename } }';
    expect(codesOf(await operator.send(source))).toEqual(['GRAPHQL_VALIDATION_FAILED']);
  });
});

describe('the number of SQL statements', () => {
  const INSTRUMENT = 'instrument { product { announcedDays { date } } }';
  let busy;
  beforeAll(async () => {
    busy = await startVenue();
    const ids = times(30, (index) => `I${index}`);
    const socket = await busy.operator.connect();
    await Promise.all(ids.map((id) => socket.must('defineProduct', product(id))));
    await Promise.all(ids.map((id) => socket.must('listInstrument', instrument(id, { product: id }))));
    const orders = (side) => ids.map((id) => order(side, 1, '80', { instrument: id }));
    await busy.placeAll('alpha', orders('BUY'));
    await busy.placeAll('beta', orders('SELL'));
  });

  test.each([
    ['orders', `member { clearingMember { id } } user { id } fills { trade { ${INSTRUMENT} } }`],
    ['fills', `order { fills { id } } trade { buyer { id } } ${INSTRUMENT}`],
    ['trades', `seller { id } ${INSTRUMENT}`],
    ['positionPage', `member { id } ${INSTRUMENT}`],
    ['instruments', 'product { announcedDays { date } }'],
    ['journal', 'user { member { id } } events { kind }'],
  ])('does not grow with a page of %s', async (list, selection) => {
    const statements = jest.spyOn(pg.Client.prototype, 'query');
    defer(() => statements.mockRestore());
    const countFor = async (first) => {
      statements.mockClear();
      expect(await busy.operator.list(`${list}(first: ${first})`, selection)).toHaveLength(first);
      // Prisma asks for rows as arrays. Signs of life, and what a new connection is asked first, do not count.
      return statements.mock.calls.filter(([{ rowMode }]) => rowMode === 'array').length;
    };
    const few = await countFor(2);
    expect(few).toBeGreaterThan(0);
    expect(await countFor(30)).toBe(few);
  });
});
