import { jest } from '@jest/globals';
import { ACCESS } from '../../src/api/security/access.ts';
import { Exchange } from '../../src/exchange/exchange.ts';
import { dayOf, formatPrice, instantAt, MemoryExchange, parsePrice, RequestError } from '../../src/memory/index.ts';
import { at, productInput, START } from '../support/floor.js';

const ROLES = ['TRADER', 'ALGO', 'STP', 'RISK_MANAGER', 'VIEWER', 'SUPERVISION', 'SURVEILLANCE'];
const order = (side, terms) => ({ instrument: 'APR', side, quantity: 5, price: '80', account: 'M1', ...terms });

let exchange;

function must(...command) {
  const { result, rejection } = exchange.send(...command);
  expect(rejection).toBeNull();
  return result;
}

function open(seed) {
  exchange = new MemoryExchange({ start: at(START), seed });
  for (const id of ['alpha', 'beta']) {
    must('operator', 'admitMember', { id, name: id, roles: ['PARTICIPANT', 'CLEARING_MEMBER', 'AUCTION_BIDDER'] });
    must('operator', 'createUser', { id, role: 'TRADER', member: id });
  }
  must('operator', 'defineProduct', productInput('POWER'));
  must('operator', 'listInstrument', {
    id: 'APR',
    product: 'POWER',
    contractVolume: '1',
    expiresAt: at('2026-04-01 00:00'),
  });
}

/** The code of the RequestError that `act` throws. */
function codeOf(act) {
  try {
    act();
  } catch (error) {
    if (error instanceof RequestError) return error.code;
    throw error;
  }
}

beforeEach(() => open());

test('closed records are kept: an old trade can be cancelled, and a filled order is known to be filled', () => {
  const sold = must('alpha', 'placeOrder', order('SELL'));
  must('beta', 'placeOrder', order('BUY'));
  expect(exchange.send('alpha', 'cancelOrder', { order: String(sold.order.id) }).rejection.code).toBe('NO_LONGER_OPEN');
  exchange.advanceTo(at('2026-03-09 10:00'));
  const held = () => exchange.list('positions').map(({ long, short }) => long - short);
  expect(held().sort()).toEqual([-5, 5]);

  must('operator', 'cancelTrade', { trade: String(exchange.list('trades')[0].id), reason: 'A mistrade.' });
  expect(exchange.list('trades')).toMatchObject([{ status: 'CANCELLED', price: parsePrice('80') }]);
  expect(held()).toEqual([0, 0]);
});

test.each(ROLES)('%s is forbidden exactly the commands that the API forbids', (role) => {
  must('operator', 'createUser', { id: role, role, member: role.startsWith('SU') ? null : 'alpha' });
  const rules = Object.entries(ACCESS.Mutation);
  expect(rules.map(([name]) => [name, codeOf(() => exchange.send(role, name, null))])).toEqual(
    rules.map(([name, roles]) => [name, roles.includes(role) ? 'BAD_USER_INPUT' : 'FORBIDDEN']),
  );
});

test('an unknown or disabled user is not let in', () => {
  must('operator', 'disableUser', { user: 'beta' });
  for (const user of ['beta', 'gamma'])
    expect(codeOf(() => exchange.send(user, 'placeOrder', order('BUY')))).toBe('UNAUTHENTICATED');
});

test.each([
  ['a side in lower case', () => exchange.send('alpha', 'placeOrder', order('buy'))],
  ['a price as a number', () => exchange.send('alpha', 'placeOrder', order('BUY', { price: 80 }))],
  ['half a contract', () => exchange.send('alpha', 'placeOrder', order('BUY', { quantity: 1.5 }))],
  ['a misspelt field', () => exchange.send('alpha', 'placeOrder', order('BUY', { conditon: 'FILL_OR_KILL' }))],
  ['30 February', () => exchange.send('alpha', 'placeOrder', order('BUY', { validUntil: '2027-02-30' }))],
  ["a node's own command", () => exchange.send('operator', 'endSessions', {})],
  ['a name that every object has', () => exchange.send('operator', 'constructor', {})],
  ['an instant as text', () => exchange.advanceTo('2026-03-03T08:00:00Z')],
  ['no instant', () => exchange.advanceTo(NaN)],
  ['a past instant', () => exchange.advanceTo(exchange.now - 1)],
  ['no start', () => new MemoryExchange({})],
  ['an unknown book', () => exchange.orderBook('MAY')],
  ['an inner table', () => exchange.list('credentials')],
])('%s is refused, and changes nothing', (_, act) => {
  expect(codeOf(act)).toBe('BAD_USER_INPUT');
  expect([exchange.now, exchange.list('orders')]).toEqual([at(START), []]);
});

test('a retry gets the first result and books nothing, and its requestId fits no other input', () => {
  const input = order('BUY', { requestId: 'one' });
  const first = must('alpha', 'placeOrder', input);
  must('beta', 'placeOrder', order('SELL'));
  expect(exchange.send('alpha', 'placeOrder', input)).toEqual({ result: first, rejection: null, events: [] });
  expect(exchange.send('alpha', 'placeOrder', { ...input, quantity: 6 }).rejection.code).toBe('REQUEST_ID_REUSED');
  expect(exchange.list('orders')).toHaveLength(2);
});

test('§ 19(1) moving the clock returns what fell due, each at its own instant, up to an expiry', () => {
  const phases = exchange.advanceTo(at('2026-03-02 20:00')).filter(({ kind }) => kind === 'PhaseChanged');
  expect(phases).toMatchObject([
    { phase: 'POST_TRADING', at: at('2026-03-02 18:00') },
    { phase: 'CLOSED', at: at('2026-03-02 18:30') },
  ]);
  exchange.advanceTo(at('2026-04-02 10:00'));
  expect(exchange.list('instruments')).toMatchObject([{ phase: 'EXPIRED' }]);
  expect(exchange.orderBook('APR').bids.levels).toEqual([]);
});

test('what a caller does to an input, a reply or a list does not reach the exchange', () => {
  const input = order('BUY', { validity: 'GOOD_TILL_CANCELLED' });
  const { result, events } = exchange.send('alpha', 'placeOrder', input);
  for (const each of [input, result.order, events[0].order, exchange.list('orders')[0]]) each.quantity = 99;
  expect(exchange.list('orders')).toMatchObject([{ quantity: 5 }]);
  expect(exchange.orderBook('APR').bids.levels).toMatchObject([{ quantity: 5 }]);
});

test('a fault inside a command leaves none of it applied', () => {
  must('alpha', 'placeOrder', order('SELL'));
  jest.spyOn(Exchange.prototype, 'takeChanges').mockImplementationOnce(() => {
    throw new Error('A fault.');
  });
  expect(() => exchange.send('beta', 'placeOrder', order('BUY'))).toThrow('A fault.');
  must('beta', 'placeOrder', order('BUY', { quantity: 2 }));
  expect(exchange.list('trades')).toMatchObject([{ id: 1, quantity: 2 }]);
});

test('the seed decides what an auction draws, and nothing else does', () => {
  const draws = ['one', 'one', 'two'].map((seed) => {
    open(seed);
    const terms = { commodity: 'EMISSIONS', kind: 'SPOT', marketModel: 'SEALED_AUCTION', lotSize: 500, hours: null };
    must('operator', 'defineProduct', productInput('EUA', terms));
    must('operator', 'listInstrument', {
      id: 'EUA',
      product: 'EUA',
      contractVolume: '1',
      expiresAt: at('2027-01-01 00:00'),
    });
    must('operator', 'admitMember', { id: 'state', name: 'State', roles: ['AUCTIONEER'] });
    const times = { opensAt: at('2026-03-03 09:00'), closesAt: at('2026-03-03 11:00') };
    const offers = [{ auctioneer: 'state', volume: 500 }];
    const { auction } = must('operator', 'scheduleAuction', { instrument: 'EUA', ...times, offers });
    must('operator', 'confirmDelivery', { auction: String(auction.id), auctioneer: 'state' });
    exchange.advanceTo(at('2026-03-03 12:00'));
    return exchange.list('auctions')[0].seed;
  });
  expect(draws).toEqual([expect.stringMatching(/^[\da-f]{32}$/), draws[0], expect.not.stringMatching(draws[0])]);
});

test('the helpers convert exactly, in exchange time, and throw rather than guess', () => {
  expect(['-12.50', '0.000001'].map(parsePrice)).toEqual([-12_500_000, 1]);
  expect(formatPrice(-12_500_000)).toBe('-12.5');
  expect(instantAt('2027-06-01', '08:00')).toBe(Date.parse('2027-06-01T06:00:00Z'));
  expect(dayOf(Date.parse('2027-06-01T22:00:00Z'))).toBe('2027-06-02');
  for (const text of ['12,5', '0.0000001', 12.5]) expect(() => parsePrice(text)).toThrow(/price|Decimal/);
  expect(() => formatPrice(80.5)).toThrow('millionths');
  expect(() => instantAt('2027-06-01', '08:00+05:00')).toThrow('LocalTime');
  expect(() => dayOf('2027-06-01')).toThrow('milliseconds');
});
