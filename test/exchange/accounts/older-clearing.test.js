import { confirmationStatus } from '../../../src/exchange/records/objection.ts';
import { contractsOf } from '../../../src/exchange/records/trade.ts';
import { alpha, at, bank, beta, HOURS, openMarket } from '../../support/floor.js';

const R0028A = { release: 'R0028A' };
const GAS_SPOT = {
  ...R0028A,
  commodity: 'NATURAL_GAS',
  kind: 'SPOT',
  marketModel: 'CONTINUOUS_LIMIT_ONLY',
  hours: null,
};

describe('0028a § 8', () => {
  /** Alpha's fill of a trade on a Friday. */
  function confirmed(product) {
    const market = openMarket({ product, start: '2026-03-06 10:00' });
    const { floor } = market;
    const fill = market.trade(alpha, 5, '80', beta).fills.find(({ memberId }) => memberId === alpha);
    const object = (user = alpha) =>
      floor.send(user, 'objectToConfirmation', { fill: String(fill.id), reason: 'It was 4.' });
    return { market, floor, fill, object };
  }

  test.each([
    ['2026-03-09 08:00', R0028A],
    ['2026-03-09 07:45', { ...R0028A, hours: { ...HOURS, preOpening: '07:45' } }],
    ['2026-03-10 00:00', { ...R0028A, hours: null }],
  ])(" silence approves once the next exchange day's pre-trading phase has ended: %s", (time, product) => {
    const { floor, fill, object } = confirmed(product);
    const statuses = [-1, 0].map((offset) => confirmationStatus(fill.approvedAt, false, at(time) + offset));
    expect(statuses).toEqual(['OPEN', 'APPROVED']);
    floor.moveTo(time);
    expect(object().refusal).toBe('WRONG_PHASE 0028a § 8');
  });

  test(' the holder objects once, up to the last instant, and the trade stands', () => {
    const { market, floor, fill, object } = confirmed(R0028A);
    floor.moveTo(fill.approvedAt - 1);
    expect(object(beta).refusal).toBe('NOT_FOUND');
    expect(object().accepted().notices).toMatchObject([{ memberId: alpha, reason: 'It was 4.' }]);
    floor.restart();
    floor.moveTo(fill.approvedAt);
    expect([object().refusal, market.position(alpha).long]).toEqual(['NO_LONGER_OPEN 0028a § 8', 5]);
  });

  test(' the parts of a separated fill stay under its confirmation', () => {
    const { floor, fill, object } = confirmed(R0028A);
    object().accepted();
    floor.moveTo(fill.approvedAt - 1);
    const parts = [{ quantity: 2 }, { quantity: 3, account: 'P2' }];
    const { fills } = floor.send(alpha, 'separateTrade', { fill: String(fill.id), parts }).accepted().outcome;
    expect(fills).toMatchObject(Array(2).fill({ approvedAt: fill.approvedAt, confirmationId: fill.id }));
    floor.restart();
    const again = floor.send(alpha, 'objectToConfirmation', { fill: String(fills[1].id), reason: 'Again.' });
    expect(again.refusal).toBe('NO_LONGER_OPEN 0028a § 8');
  });

  test.each(['R2013', 'R0067A', 'R0072A'])(' is not in %s', (release) => {
    expect(confirmed({ release }).object().refusal).toBe('NOT_PERMITTED 0028a § 8');
  });
});

describe('a product co-operation', () => {
  function cooperate(product) {
    const market = openMarket({ product });
    market.floor.admit('house', { roles: ['CLEARING_HOUSE'], clearingMember: null });
    const amend = (member, terms) => market.floor.supervise('amendMember', { member, ...terms });
    amend(alpha, { clearingHouse: 'house' }).accepted();
    const chains = (buyer, seller) =>
      market
        .trade(buyer, 1, '80', seller)
        .fills.flatMap(contractsOf)
        .map(({ buyerId, sellerId }) => `${buyerId ?? 'CCP'}<${sellerId ?? 'CCP'}`)
        .join(' ');
    return { market, amend, chains };
  }

  test.each([
    ['0028a § 5(4)', R0028A],
    ['2013 § 7(4)', { release: 'R2013' }],
  ])('%s puts the second clearing house between the clearing member and the central counterparty', (_, product) => {
    const { chains } = cooperate(product);
    expect(chains(alpha, beta)).toBe('alpha<bank bank<house house<CCP bank<beta CCP<bank');
    expect(chains(beta, alpha)).toBe('beta<bank bank<CCP bank<alpha house<bank CCP<house');
  });

  test('0028a § 5(4) a member that clears for itself contracts with the second clearing house', () => {
    const { amend, chains } = cooperate(R0028A);
    amend(alpha, { roles: ['PARTICIPANT', 'CLEARING_MEMBER'], clearingMember: null }).accepted();
    expect(chains(alpha, beta)).toBe('alpha<house house<CCP bank<beta CCP<bank');
  });

  test.each([
    ['separateTrade', { parts: [{ quantity: 2 }, { quantity: 3, account: 'P2' }] }],
    ['transferTrade', { account: 'P2', openClose: 'OPEN' }],
    ['adjustOpenClose', { openClose: 'CLOSE' }],
  ])('0028a § 5(4) %s keeps the chain of contracts, though the member has changed its own since', (kind, input) => {
    const { market, amend } = cooperate(R0028A);
    const fill = market.trade(alpha, 5, '80', beta).fills.find(({ memberId }) => memberId === alpha);
    amend(alpha, { roles: ['PARTICIPANT', 'CLEARING_MEMBER'], clearingMember: null, clearingHouse: null }).accepted();
    const { fills } = market.floor.send(alpha, kind, { fill: String(fill.id), ...input }).accepted().outcome;
    const clearers = fills.map(({ clearingMemberId, clearingHouseId }) => `${clearingMemberId} ${clearingHouseId}`);
    expect(new Set(clearers)).toEqual(new Set(['bank house']));
  });

  test('0028a § 5(3) takes part in the settlement of spot trades too', () => {
    const { fills } = cooperate(GAS_SPOT).market.trade(alpha, 1, '80', beta);
    expect(fills.map(({ clearingHouseId }) => clearingHouseId)).toEqual(['house', null]);
  });

  test('0028a § 5(1), (4) changes neither spot trades nor those under the current release', () => {
    expect(cooperate(GAS_SPOT).chains(alpha, beta)).toBe('alpha<CCP CCP<beta');
    expect(cooperate({}).chains(alpha, beta)).toBe('alpha<bank bank<CCP bank<beta CCP<bank');
  });

  test.each([
    [beta, { clearingHouse: bank }],
    [beta, { roles: ['CLEARING_HOUSE'], clearingMember: null }],
    ['house', { roles: ['CLEARING_MEMBER'] }],
    ['house', { roles: ['CLEARING_HOUSE', 'CLEARING_MEMBER'] }],
    [alpha, { roles: ['CLIENT'], clearingMember: null }],
  ])('0028a § 5(3) refuses to amend %s to %j', (member, terms) => {
    expect(cooperate(R0028A).amend(member, terms).refusal).toBe('INVALID_INPUT 0028a § 5(3)');
  });
});
