import { alpha, at, bank, beta, openMarket } from '../../support/floor.js';

let market;
let floor;
beforeEach(() => {
  market = openMarket({ instrument: { expiresAt: at('2026-03-31 12:00') } });
  floor = market.floor;
});
const amend = (member, changes) => floor.supervise('amendMember', { member, ...changes });
const clearersOf = ({ fills }) => fills.map(({ clearingMemberId }) => clearingMemberId);
const admitClearer = (id) => floor.admit(id, { roles: ['PARTICIPANT', 'CLEARING_MEMBER'], clearingMember: null });

test.each([
  ['§ 7(2) a participant without a clearing member', { clearingMember: null }, 'INVALID_INPUT § 7(2)'],
  ['§ 7(2) a bidder without one', { roles: ['AUCTION_BIDDER'], clearingMember: null }, 'INVALID_INPUT § 7(2)'],
  ['§ 7(2) a clearer that has no licence', { clearingMember: alpha }, 'INVALID_INPUT § 7(2)'],
  ['§ 7(2) a clearer that does not exist', { clearingMember: 'nobody' }, 'NOT_FOUND'],
  ['§ 7(2) a clearing member with a clearer', { roles: ['CLEARING_MEMBER'] }, 'INVALID_INPUT § 7(2)'],
  [
    '§ 28e(2) a non-trading broker that trades',
    { roles: ['NON_TRADING_BROKER', 'PARTICIPANT'] },
    'INVALID_INPUT § 28e(2)',
  ],
  ['a member without a role', { roles: [] }, 'INVALID_INPUT'],
  ['a name of 200 characters', { name: 'x'.repeat(200) }, null],
  ['a name of 201 characters', { name: 'x'.repeat(201) }, 'INVALID_INPUT'],
  ['a name with a NUL', { name: 'a\0' }, 'INVALID_INPUT'],
])('%s, on admission and on amendment', (_, terms, refusal) => {
  const input = { id: 'mill', name: 'Mill', roles: ['PARTICIPANT'], clearingMember: bank, ...terms };
  expect(floor.supervise('admitMember', input).refusal).toBe(refusal);
  expect(amend(beta, terms).refusal).toBe(refusal);
});

test.each([
  ['x'.repeat(64), null],
  ['DE/mill_1.a:b@c+d-e', null],
  ...['x'.repeat(65), '', 'two words', '-mill', 'mühle', 'mill\n', alpha].map((id) => [id, 'INVALID_INPUT']),
])('§ 4(1) the member id %j', (id, refusal) => {
  expect(floor.supervise('admitMember', { id, name: 'Mill', roles: ['CLEARING_MEMBER'] }).refusal).toBe(refusal);
});

test('§ 7(2) a trade runs through the clearing member of each side, and a clearing member is its own', () => {
  expect(clearersOf(market.trade(alpha, 1, '80', admitClearer('direct')))).toEqual([bank, 'direct']);
});

test('§ 7(2) a new clearing member takes the trades from then on', () => {
  market.sell(alpha, 2, '80');
  market.buy(beta, 1, '80');
  amend(alpha, { clearingMember: admitClearer('direct') });
  market.buy(beta, 1, '80');
  expect(clearersOf({ fills: floor.rows('fills') })).toEqual([bank, bank, bank, 'direct']);
});

test('§ 7(2) a clearing member keeps its licence while it clears for others', () => {
  const direct = admitClearer('direct');
  const resignation = { roles: ['PARTICIPANT'], clearingMember: bank };
  amend(alpha, { clearingMember: direct });
  expect(amend(direct, resignation).refusal).toBe('NOT_PERMITTED § 7(2)');
  amend(alpha, { clearingMember: bank });
  expect(amend(direct, { ...resignation, clearingMember: direct }).refusal).toBe('INVALID_INPUT § 7(2)');
  expect(amend(direct, resignation).refusal).toBeNull();
});

test('§ 4(1) a member keeps a trading role while it has open orders or positions', () => {
  const retire = () => amend(alpha, { roles: ['AUCTION_BIDDER'] }).refusal;
  market.sell(alpha, 1, '80');
  expect(retire()).toBe('NOT_PERMITTED § 4(1)');
  market.buy(beta, 1, '80');
  expect(retire()).toBe('NOT_PERMITTED § 4(1)');
  expect(amend(alpha, { roles: ['MARKET_MAKER'] }).refusal).toBeNull();
  floor.moveTo('2026-03-31 12:00');
  expect(retire()).toBeNull();
});

test('§ 28e(2) a non-trading broker needs no clearing member, and is admitted as one or never is one', () => {
  const terms = { roles: ['NON_TRADING_BROKER'], clearingMember: null };
  expect(floor.supervise('admitMember', { id: 'desk', name: 'Desk', ...terms }).refusal).toBeNull();
  expect(amend('desk', { name: 'The Desk' }).refusal).toBeNull();
  expect(amend(beta, terms).refusal).toBe('NOT_PERMITTED § 28e(2)');
});

test('an amendment changes only what it names', () => {
  const member = {
    id: alpha,
    name: 'Alpha AG',
    roles: ['PARTICIPANT'],
    clearingMemberId: bank,
    clearingHouseId: null,
    formerClearing: null,
    partnerExchanges: [],
    partnerOnly: false,
    maxLimitExceptions: null,
  };
  expect(amend(alpha, { name: 'Alpha AG' }).events).toEqual([{ kind: 'MemberChanged', member }]);
  expect(amend('nobody', { name: 'Nobody' }).refusal).toBe('NOT_FOUND');
});
