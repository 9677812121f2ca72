import { alpha, bank, beta, gamma, GOOD_TILL_CANCELLED, MARKET, openCurve, stopAt } from '../../support/floor.js';
import { aggress, ALL_OR_NONE, basket, dealVolume, limitGas, openHub, peak, PRICE_VOLUME } from '../support/gas.js';
import { PERIODS, release, resumeAt } from '../support/older.js';

const R2013 = { release: 'R2013' };

describe('futures that are aggressed', () => {
  let floor, apr, may, spread;
  beforeEach(() => {
    ({ floor, apr, may, spread } = openCurve({ product: { ...R2013, marketModel: 'CLICK_TO_TRADE' } }));
  });
  const take = (user, market, price, quantity) => {
    const [{ id: entry }] = market.book.asks.entries.slice(-1);
    return floor.send(user, 'aggressOrder', { entry, price, quantity, account: 'P1', openClose: 'OPEN' });
  };

  test('2013 § 40(3) any order can be taken, in part too, and makes positions', () => {
    apr.enter(beta, 'S 5@80, S 5@81');
    expect(take(alpha, apr, '81', 2).trades).toEqual(['alpha buys 2 @ 81 from beta']);
    expect([apr.position(alpha).long, apr.position(beta).short]).toEqual([2, 2]);
  });

  test.each([
    [5, '80', {}, 'WOULD_CROSS § 30(1)'],
    [5, null, MARKET, 'ORDER_TYPE_NOT_ALLOWED 2013 § 33'],
    [5, null, stopAt('90'), 'ORDER_TYPE_NOT_ALLOWED 2013 § 33'],
    [5, '79', peak(2, '78'), null],
    [5, '79', ALL_OR_NONE, null],
    [5, '80', PRICE_VOLUME, null],
    [6, '81', PRICE_VOLUME, 'INSUFFICIENT_LIQUIDITY § 30(4)'],
    [6, null, { ...MARKET, ...PRICE_VOLUME }, null],
  ])('2013 § 33 against S 5@80 and 5@81, B %i@%s with %j is refused with %s', (quantity, price, terms, refusal) => {
    apr.enter(beta, 'S 5@80, S 5@81');
    expect(apr.buy(alpha, quantity, price, terms).refusal).toBe(refusal);
  });

  test('2013 § 31(1) orders are entered outside the trading phase too, and taken only in it', () => {
    resumeAt(apr, '22:00');
    apr.enter(beta, 'S 5@80');
    expect(take(alpha, apr, '80', 5).rejection.code).toBe('WRONG_PHASE');
    resumeAt(apr, '2026-03-03 08:00');
    expect(take(alpha, apr, '80', 5).trades).toHaveLength(1);
  });

  test('2013 § 32(3) a smaller quantity keeps its rank', () => {
    const first = apr.enter(beta, 'S 5@80');
    apr.enter(gamma, 'S 7@80');
    apr.modify(first, { quantity: 4 }).accepted();
    expect(apr.asks).toEqual(['4 @ 80', '7 @ 80']);
  });

  test('2013 § 35(1) pre-trade limits do not apply', () => {
    const limit = { member: alpha, productGroup: 'ENERGY', tradingType: 'ORDER_BOOK', maxQuantity: 1 };
    floor.send(floor.riskOf(bank), 'setOrderLimit', limit).accepted();
    expect(apr.buy(alpha, 2, '80').refusal).toBeNull();
  });

  test('2013 § 38(1)-(2) a combined order is held overnight, and shows in its legs once released', () => {
    const held = spread.enter(alpha, 'S 5@2', GOOD_TILL_CANCELLED);
    resumeAt(spread, '2026-03-03 08:00');
    may.enter(beta, 'S 3@78');
    expect(apr.implied).toEqual([null, null]);
    release(spread, held).accepted();
    expect(apr.implied).toEqual([null, '3 @ 80']);
  });
});

test('2013 § 38(2) where futures are matched, an inter-product spread trades with its legs too', () => {
  const terms = { ...R2013, hours: PERIODS };
  const { floor, apr } = openCurve({ product: terms });
  floor.list('PEAK', floor.define('PEAK', terms), { settlementPrice: '78' }).enter(gamma, 'B 1@78');
  apr.enter(beta, 'S 1@80');
  expect(floor.combine({ APR: 1, PEAK: -1 }).enter(alpha, 'B 1@2').legs.toSorted()).toEqual([
    'APR: alpha buys 1 @ 80 from beta',
    'PEAK: gamma buys 1 @ 78 from alpha',
  ]);
});

describe('spot that is aggressed', () => {
  test('2013 § 20(4) has icebergs at one price, and no baskets', () => {
    const { floor, ttf, the } = openHub({ TTF: R2013, THE: R2013 });
    for (const market of [ttf, the]) market.enter(beta, 'S 5@30', peak(2));
    const refused = [ttf.sell(beta, 5, '30', peak(2, '31')), basket(floor, alpha, 'TTF B 1@30, THE B 1@30')];
    expect(refused.map(({ refusal }) => refusal)).toEqual(Array(2).fill('ORDER_TYPE_NOT_ALLOWED 2013 § 20(4)'));
    expect([aggress(alpha, ttf, 'S 2@30').trades, ttf.asks]).toEqual([['alpha buys 2 @ 30 from beta'], ['2 @ 30']]);
  });

  test('2013 § 23 the trade limit covers emission allowances too', () => {
    const { floor, eua } = openHub({ EUA: { ...R2013, commodity: 'EMISSIONS', loadProfile: null } });
    limitGas(floor, alpha, '720');
    eua.enter(beta, 'S 5@30');
    expect([2, 1].map((quantity) => dealVolume(alpha, eua, quantity).refusal)).toEqual([
      'CASH_LIMIT_EXCEEDED 2013 § 23(2)',
      null,
    ]);
  });
});
