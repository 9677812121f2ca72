import { alpha, beta, gamma } from '../../support/floor.js';
import { openAuction, outsider } from '../support/auction-room.js';

let auction, floor;
beforeEach(() => {
  auction = openAuction({ north: 1000 });
  ({ floor } = auction);
  auction.enter('alpha 1000@70');
});

function pass(from, to, quantity, booking) {
  const fill = floor.rows('fills').find(({ memberId, status }) => memberId === from && status === 'ACTIVE');
  const { giveUp } = floor.send(from, 'giveUpTrade', { fill: String(fill.id), to, quantity }).accepted();
  floor.restart();
  return floor.send(to, 'acceptGiveUp', { giveUp: String(giveUp.id), account: 'P1', ...booking });
}
const useOf = (member) => floor.exchange.limits(member).cashUse.find(({ scope }) => scope === 'AUCTIONS').exposure;

test.each([
  ['§ 38(1)', 'that is not admitted to bid', outsider, {}, 'NOT_PERMITTED'],
  ['§ 41(2)', 'that was excluded', gamma, {}, 'NOT_PERMITTED'],
  ['§ 38(4)', 'for a client that it does not name', beta, { account: 'A1' }, 'INVALID_INPUT'],
])('%s no allocation is taken up by a member %s', (rule, _, taker, booking, code) => {
  auction.supervise('excludeBidder', { member: gamma }).accepted();
  auction.price();
  expect(pass(alpha, taker, 1000, booking).refusal).toBe(`${code} ${rule}`);
});

test("§ 39 a take-up uses the taker's auction limit", () => {
  floor.supervise('setCashLimit', { member: beta, scope: 'AUCTIONS', amount: '69999' }).accepted();
  auction.price();
  expect([pass(alpha, beta, 500).refusal, pass(alpha, beta, 500).refusal]).toEqual([
    null,
    'CASH_LIMIT_EXCEEDED § 39(3)',
  ]);
});

test('§ 39(2) a take-up counts for as long as it is held on its day, and a bid for all of it', () => {
  auction.price();
  const uses = () => [alpha, beta, gamma].map(useOf);
  pass(alpha, beta, 1000).accepted();
  pass(beta, gamma, 500).accepted();
  expect(uses()).toEqual(['70000', '35000', '35000']);
  pass(gamma, alpha, 500).accepted();
  expect(uses()).toEqual(['70000', '35000', '0']);
  floor.supervise('cancelTrade', { trade: String(floor.rows('trades')[0].id), reason: 'A fault' }).accepted();
  expect(uses()).toEqual(['0', '0', '0']);
});
