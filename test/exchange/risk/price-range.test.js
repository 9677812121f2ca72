import { alpha, at, beta } from '../../support/floor.js';
import { openDesk, refusalsOf } from '../support/desk.js';

const OUT = 'PRICE_OUT_OF_RANGE § 28g(1)';
let desk, floor;
beforeEach(() => {
  desk = openDesk();
  ({ floor } = desk);
});
const refusalsAt = (prices, terms) => prices.map((price) => desk.offer(alpha, { price, ...terms }).refusal);
const settleAt = (price) => desk.supervise('setSettlementPrice', { instrument: 'APR', price }).accepted();
const waive = (until, product = 'POWER') => desk.supervise('waivePriceRange', { product, until: until && at(until) });

describe('§ 28b(3), § 28g(1) the range', () => {
  test('lies around the settlement price, ends included, whatever the last price', () => {
    desk.market.trade(alpha, 1, '90', beta);
    expect(refusalsAt(['74.99', '75', '85', '85.01'])).toEqual([OUT, null, null, OUT]);
  });

  test('may reach below zero', () => {
    desk.amend({ negativePrices: true });
    settleAt('0');
    expect(refusalsAt(['-5.01', '-5', '0'])).toEqual([OUT, null, null]);
  });

  test('permits no price without a settlement price', () => {
    floor.list('MAY', 'POWER');
    expect(refusalsAt(['0', '80'], { instrument: 'MAY' })).toEqual([OUT, OUT]);
  });

  test('binds at entry, and again at confirmation', () => {
    const offered = desk.offer(alpha);
    settleAt('99');
    expect(refusalsOf(desk.offer(alpha), desk.confirm(beta, offered))).toEqual([OUT, OUT]);
  });
});

describe('§ 28g(3) a waiver', () => {
  test('permits any price until it ends', () => {
    waive('2026-03-02 11:00').accepted();
    floor.moveTo(at('2026-03-02 11:00') - 1);
    expect(refusalsAt(['200'])).toEqual([null]);
    floor.moveTo('11:00');
    expect(refusalsAt(['200'])).toEqual([OUT]);
  });

  test('begins and is lifted without a restart', () => {
    const terms = { instrument: 'APR', side: 'BUY', quantity: 1, price: '200', account: 'P1', openClose: 'OPEN' };
    const refusals = [at('2026-03-02 11:00'), null].map((until) => {
      floor.supervise('waivePriceRange', { product: 'POWER', until }).accepted();
      return floor.send(alpha, 'offerRegistration', { ...terms, counterparty: beta }).refusal;
    });
    expect(refusals).toEqual([null, OUT]);
  });

  test('can be lifted, and cannot end in the past', () => {
    expect(refusalsOf(waive('2026-03-02 10:00'), waive('2026-03-09 10:00'), waive(null))).toEqual([
      'INVALID_INPUT',
      null,
      null,
    ]);
    expect(refusalsAt(['200'])).toEqual([OUT]);
  });

  test('does not admit an excluded product', () => {
    waive('2026-03-02 11:00').accepted();
    desk.amend({ registrationPriceRange: null });
    expect(refusalsAt(['80'])).toEqual(['NOT_PERMITTED § 3(2)']);
  });
});

describe('§ 28g(1) a combined registration', () => {
  const hedgeWith = (instrument, quantity = 10) => ({ hedge: true, combinedWith: [{ instrument, quantity }] });
  beforeEach(() => floor.list('Q3', 'POWER', { settlementPrice: '60', contractVolume: '3' }));

  test.each([
    [10, ['59.99', '60', '70', '70.01']],
    [1, ['70.38', '70.39', '80.38', '80.39']],
  ])(
    'of 10 at 80 and %i of thrice the volume at 60 has one reference price, weighted by volume',
    (quantity, prices) => {
      expect(refusalsAt(prices, hedgeWith('Q3', quantity))).toEqual([OUT, null, null, OUT]);
    },
  );

  test("has the narrowest of its products' ranges that are not waived", () => {
    floor.list('TTF', floor.define('GAS', { registrationPriceRange: '1' }), { settlementPrice: '40' });
    expect(refusalsAt(['61', '61.01'], hedgeWith('TTF'))).toEqual([null, OUT]);
    waive('2026-03-02 11:00', 'GAS').accepted();
    expect(refusalsAt(['65', '65.01'], hedgeWith('TTF'))).toEqual([null, OUT]);
  });

  test.each([
    ['is no hedge', () => ({ ...hedgeWith('Q3'), hedge: false }), 'NOT_PERMITTED § 28g(1)'],
    ['names a contract twice', () => hedgeWith('APR'), 'INVALID_INPUT'],
    ['has an excluded part', () => hedgeWith(floor.list('X', floor.define('OTHER')).id), 'NOT_PERMITTED § 3(2)'],
    ['has a part without a settlement price', () => hedgeWith(floor.list('X', 'POWER').id), OUT],
    [
      'mixes futures and options',
      () => hedgeWith(floor.listCall({}, { registrationPriceRange: '5' }).id),
      'INVALID_INPUT',
    ],
    [
      'exceeds a position limit in sum',
      () => desk.limit(alpha, 19) && hedgeWith('Q3'),
      'POSITION_LIMIT_EXCEEDED § 23(5)',
    ],
  ])('is refused if it %s', (_, termsOf, refusal) => {
    expect(refusalsAt(['65'], termsOf())).toEqual([refusal]);
  });

  test('§ 28g(2) is concluded and cancelled as a whole', () => {
    const confirmed = desk.confirm(beta, desk.offer(alpha, { price: '68', ...hedgeWith('Q3', 5) }));
    expect(confirmed.legs).toEqual(['APR: alpha buys 10 @ 68 from beta', 'Q3: alpha buys 5 @ 68 from beta']);
    desk.cancel(floor.rows('trades')[1]).accepted();
    expect([desk.statuses('trades'), desk.held(), desk.held('Q3')]).toEqual([['CANCELLED', 'CANCELLED'], [], []]);
  });

  test('§ 28d(4) is corrected as a whole, to one price within its range', () => {
    const trade = desk.register({ price: '65', ...hedgeWith('Q3') });
    expect(desk.request(alpha, trade, { price: '80' }).refusal).toBe(OUT);
    desk.agree(beta, desk.request(alpha, trade, { price: '66', quantity: 12 })).accepted();
    expect(floor.rows('trades').filter(({ status }) => status === 'ACTIVE')).toMatchObject([
      { instrumentId: 'APR', price: 66e6, quantity: 12, linkId: 3 },
      { instrumentId: 'Q3', price: 66e6, quantity: 10, linkId: 3 },
    ]);
  });
});
