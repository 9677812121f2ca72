import { alpha, bank, beta, openMarket, operator } from '../../support/floor.js';

let market;
let floor;
beforeEach(() => {
  market = openMarket();
  floor = market.floor;
});
const DESK = { email: 'desk@alpha.example' };

/** What becomes of each kind of entry that `user` makes on the first order or a new one, without repeats. */
function refusalsOfEntries(user, terms) {
  const order = String(floor.rows('orders')[0].id);
  const replies = [
    market.buy(user, 1, '70', terms),
    floor.send(user, 'modifyOrder', { order, quantity: 2, ...terms }),
    floor.send(user, 'cancelOrder', { order, ...terms }),
    floor.send(user, 'cancelOrders', { ...terms }),
  ];
  return [...new Set(replies.map(({ refusal }) => refusal))];
}

test("§ 4(1) a trader's entry binds its member", () => {
  const { order, fills } = market.trade(floor.addUser('colleague', 'TRADER', alpha), 1, '80', beta);
  expect(order).toMatchObject({ memberId: alpha, userId: 'colleague', enteredById: null });
  expect([fills[0].memberId, market.position(alpha).long]).toEqual([alpha, 1]);
});

test("§ 4(1) another member's order looks like none", () => {
  const placed = market.sell(alpha, 1, '80', { clientOrderId: 'hedge' });
  expect(market.modify(placed, { quantity: 2 }, beta).refusal).toBe('NOT_FOUND');
  expect(market.cancel(placed, beta).refusal).toBe('NOT_FOUND');
  expect(floor.send(beta, 'cancelOrder', { clientOrderId: 'hedge' }).refusal).toBe('NOT_FOUND');
});

describe('§ 11', () => {
  const credentialOf = (userId) => floor.store.row('credentials', userId).tokenHash;

  test('(3) each user has a credential of its own, which can be replaced and stays out of the journal', () => {
    floor.send(operator, 'createUser', { id: 'colleague', role: 'TRADER', member: alpha }, 'first hash');
    expect(credentialOf('colleague')).toBe('first hash');
    floor.send(operator, 'rotateToken', { user: 'colleague' }, 'second hash');
    expect(credentialOf('colleague')).toBe('second hash');
    expect(credentialOf(alpha)).not.toMatch('hash');
    expect(JSON.stringify(floor.store.journal)).not.toMatch('hash');
  });

  test.each([
    ['an id that is taken', { id: beta }, 'INVALID_INPUT'],
    ['a malformed id', { id: 'two words' }, 'INVALID_INPUT'],
    ['a trader without a member', { member: null }, 'INVALID_INPUT'],
    ['a trader of an unknown member', { member: 'nobody' }, 'NOT_FOUND'],
    ['supervision within a member', { role: 'SUPERVISION' }, 'INVALID_INPUT'],
    ['surveillance within a member', { role: 'SURVEILLANCE' }, 'INVALID_INPUT'],
    ['a malformed e-mail address', { email: 'desk' }, 'INVALID_INPUT'],
  ])('(3) no user is created with %s', (_, terms, refusal) => {
    expect(floor.supervise('createUser', { id: 'new', role: 'TRADER', member: alpha, ...terms }).refusal).toBe(refusal);
  });

  test('(2) a disabled user can do nothing until it is enabled, and its orders stay', () => {
    market.sell(alpha, 1, '80');
    floor.supervise('disableUser', { user: alpha });
    floor.restart();
    expect(refusalsOfEntries(alpha)).toEqual(['NOT_PERMITTED § 11(3)']);
    expect(market.asks).toEqual(['1 @ 80']);
    floor.supervise('enableUser', { user: alpha });
    expect(refusalsOfEntries(alpha)).toEqual([null]);
  });

  test('(2) the operator cannot be locked out', () => {
    expect(floor.supervise('disableUser', { user: operator }).refusal).toBe('NOT_PERMITTED');
  });

  test.each(['disableUser', 'enableUser', 'rotateToken'])('(3) %s needs a user that exists', (kind) => {
    expect(floor.supervise(kind, { user: 'nobody' }).refusal).toBe('NOT_FOUND');
  });

  test('(4) an algo account with no e-mail address gets no order in that names no trader', () => {
    floor.supervise('createUser', { id: 'algo', role: 'ALGO', member: alpha });
    market.buy('algo', 1, '80');
    expect(market.bids).toEqual([]);
  });
});

describe('§ 12(2)', () => {
  test.each([
    ['TRADER', alpha, null],
    ['ALGO', alpha, null],
    ['STP', alpha, 'NOT_PERMITTED § 12(2)'],
    ['RISK_MANAGER', alpha, 'NOT_PERMITTED § 12(2)'],
    ['VIEWER', alpha, 'NOT_PERMITTED § 12(2)'],
    ['SURVEILLANCE', null, 'NOT_PERMITTED § 12(2)'],
  ])("a %s user enters orders and changes its member's, or does not", (role, member, refusal) => {
    market.sell(alpha, 1, '80');
    expect(refusalsOfEntries(floor.addUser('user', role, member, DESK))).toEqual([refusal]);
  });

  test('an unknown user enters nothing', () => {
    expect(market.buy('nobody', 1, '80').refusal).toBe('NOT_FOUND');
  });

  test.each([
    ['MARKET_MAKER', null],
    ['TRADING_BROKER', null],
    ['SYSTEM_OPERATOR', null],
    ['NON_TRADING_BROKER', 'NOT_PERMITTED § 12(2)'],
    ['AUCTION_BIDDER', 'NOT_PERMITTED § 12(2)'],
    ['AUCTIONEER', 'NOT_PERMITTED § 12(2)'],
  ])('a member that is only %s trades, or does not', (role, refusal) => {
    expect(market.buy(floor.admit('member', { roles: [role] }), 1, '80').refusal).toBe(refusal);
  });

  test('a clearing licence is no admission to trading', () => {
    expect(market.buy(bank, 1, '80').refusal).toBe('NOT_PERMITTED § 12(2)');
  });
});

describe('§ 13(1)', () => {
  test("the exchange makes entries on a trader's instruction, and the order shows both", () => {
    const { order } = market.sell(operator, 1, '80', { onBehalfOf: alpha });
    expect(order).toMatchObject({ memberId: alpha, userId: alpha, enteredById: operator });
    expect(refusalsOfEntries(operator, { onBehalfOf: alpha })).toEqual([null]);
  });

  test.each([
    ['supervision without an instruction', operator, null, 'NOT_PERMITTED § 13(1)'],
    ['supervision for itself', operator, operator, 'NOT_PERMITTED § 13(1)'],
    ['supervision for a user who is no trader', operator, 'viewer', 'NOT_PERMITTED § 13(1)'],
    ['supervision for a disabled trader', operator, 'former', 'NOT_PERMITTED § 13(1)'],
    ['supervision for an unknown user', operator, 'nobody', 'NOT_FOUND'],
    ['one trader for another', beta, alpha, 'NOT_PERMITTED § 13(1)'],
  ])('%s makes no entry', (_, user, onBehalfOf, refusal) => {
    market.sell(alpha, 1, '80');
    floor.addUser('viewer', 'VIEWER', alpha);
    floor.supervise('disableUser', { user: floor.addUser('former', 'TRADER', alpha) });
    expect(refusalsOfEntries(user, { onBehalfOf })).toEqual([refusal]);
  });

  test("one member's instruction does not reach another's order", () => {
    const order = String(market.sell(alpha, 1, '80').order.id);
    expect(floor.supervise('cancelOrder', { order, onBehalfOf: beta }).refusal).toBe('NOT_FOUND');
  });
});
