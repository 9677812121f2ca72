import { contractsOf } from '../../../src/exchange/records/trade.ts';
import { alpha, at, bank, beta, gamma } from '../../support/floor.js';
import { openAuction } from '../support/auction-room.js';
import { openDesk, refusalsOf, SPOT } from '../support/desk.js';
import { openStrip, STRIP, YEAR_END } from '../support/strip.js';

const HELD = ['alpha P1 +10', 'beta P1 -10'];
const chainOf = (fills) =>
  fills.flatMap(contractsOf).map(({ buyerId, sellerId }) => `${buyerId ?? 'CCP'} from ${sellerId ?? 'CCP'}`);
const setFinalPrice = (desk, instrument, price = '70') => desk.supervise('setFinalPrice', { instrument, price });

test('§ 7(1) a spot trade is concluded with the central counterparty', () => {
  const { market } = openDesk({ product: SPOT });
  expect(chainOf(market.trade(alpha, 1, '80', beta).fills)).toEqual(['alpha from CCP', 'CCP from beta']);
});

test('§ 7(3) so is the sale of an auctioneer', () => {
  const auction = openAuction();
  auction.enter('alpha 3000@70');
  expect(chainOf(auction.price().fills)).toEqual(['alpha from CCP', 'CCP from north']);
});

test('§ 7(2) a derivative passes through the clearing member, unless the member clears for itself', () => {
  const desk = openDesk();
  const own = desk.floor.admit('own', { roles: ['PARTICIPANT', 'CLEARING_MEMBER'], clearingMember: null });
  const { fills, firstTrade } = desk.market.trade(own, 1, '80', beta);
  expect(chainOf(fills)).toEqual(['own from CCP', 'bank from beta', 'CCP from bank']);
  expect(desk.pass(own, firstTrade, gamma).fills.at(-1)).toMatchObject({ memberId: gamma, clearingMemberId: bank });
});

test.each([
  ['2026-03-02', 0, '2026-03-02'],
  ['2026-03-02', 1, '2026-03-03'],
  ['2026-03-06', 1, '2026-03-09'],
  ['2026-04-02', 2, '2026-04-08'],
])(
  '§ 6(1) a spot trade of %s with %i settlement days is due on %s, whoever takes it up',
  (day, settlementDays, settlementDay) => {
    const desk = openDesk({ start: `${day} 10:00`, product: { ...SPOT, settlementDays } });
    desk.pass(alpha, desk.register(), gamma);
    expect(desk.floor.rows('fills').filter(({ status }) => status === 'ACTIVE')).toMatchObject([
      { memberId: beta, side: 'SELL', settlementDay },
      { memberId: gamma, side: 'BUY', settlementDay },
    ]);
    expect(desk.floor.rows('ledger')).toEqual([]);
  },
);

describe('§ 6(1) cascading', () => {
  function expire(desk, time = YEAR_END) {
    desk.floor.restart();
    return desk.floor.moveTo(time);
  }

  test.each(['CAL', 'YEAR'])('takes %s into three months and three quarters', (year) => {
    const desk = openStrip({ year });
    desk.register();
    expire(desk);
    expect([year, 'Q1', ...STRIP].map((id) => desk.held(id))).toEqual([[], [], ...STRIP.map(() => HELD)]);
    expect(setFinalPrice(desk, year).refusal).toBe('NO_LONGER_OPEN § 6(1)');
  });

  test('keeps gross accounts gross and net accounts net', () => {
    const desk = openStrip();
    desk.register({ account: 'M1' });
    desk.floor.market('Q2').trade(beta, 4, '80', alpha, { sell: { account: 'M1' } });
    expire(desk);
    expect(desk.held('Q2')).toEqual(['alpha M1 +6', 'beta P1 +4 -10']);
  });

  test.each([
    ['a gap in the delivery', { without: 'Q3' }, ['ANNOUNCEMENT']],
    ['a product that names no successors', { product: { cascadesInto: [] } }, []],
  ])('does not happen with %s, and the final price closes the positions', (_, options, notices) => {
    const desk = openStrip(options);
    desk.register();
    expect(expire(desk).notices.map(({ kind }) => kind)).toEqual(notices);
    expect([desk.held(), desk.held('Q2')]).toEqual([HELD, []]);
    setFinalPrice(desk, 'YEAR').accepted();
    expect(desk.held()).toEqual([]);
  });

  test('§ 43(4) ends pending give-ups, and the administration of its fills', () => {
    const desk = openStrip();
    const trade = desk.register();
    desk.administer(alpha, 'giveUpTrade', trade, { to: gamma }).accepted();
    expire(desk);
    expect([desk.statuses('giveUps'), desk.held('Q2')]).toEqual([['CANCELLED'], HELD]);
    expect(desk.administer(alpha, 'giveUpTrade', trade, { to: gamma }).refusal).toBe('WRONG_PHASE § 24(4)');
  });
});

describe('§ 6(1) a final price', () => {
  const open = (product) => openDesk({ product, instrument: { expiresAt: at('2026-03-31 18:00') } });

  test('closes a future once, after its expiry', () => {
    const desk = open();
    desk.register();
    expect(setFinalPrice(desk, 'APR').refusal).toBe('WRONG_PHASE § 6(1)');
    desk.floor.moveTo('2026-04-02 09:00');
    expect(setFinalPrice(desk, 'APR', '-3.125').bookings).toEqual([
      'FINAL_SETTLEMENT alpha P1 -10/0',
      'FINAL_SETTLEMENT beta P1 0/-10',
    ]);
    expect([desk.floor.rows('ledger').at(-1).price, setFinalPrice(desk, 'APR').refusal]).toEqual([
      -3_125_000,
      'NO_LONGER_OPEN § 6(1)',
    ]);
  });

  test('closes an option without exercise, and leaves its premium', () => {
    const desk = open();
    const call = desk.floor.listCall();
    call.trade(alpha, 2, '3', beta);
    desk.floor.moveTo('2026-04-02 09:00');
    setFinalPrice(desk, 'CALL', '5').accepted();
    expect([call.position(alpha), desk.held('APR')]).toEqual([{ long: 0, short: 0, premium: '-6' }, []]);
  });

  test('is not for spot or unknown contracts', () => {
    const desk = open(SPOT);
    desk.floor.moveTo('2026-04-02 09:00');
    expect(refusalsOf(setFinalPrice(desk, 'APR'), setFinalPrice(desk, 'NONE'))).toEqual(['INVALID_INPUT', 'NOT_FOUND']);
  });
});
