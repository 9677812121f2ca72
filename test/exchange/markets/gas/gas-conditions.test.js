import { alpha, beta, delta, gamma, openMarket } from '../../../support/floor.js';
import { refusalsOf } from '../../support/desk.js';
import { aggress, ALL_OR_NONE, basket, dealVolume, openHub, peak, PRICE_VOLUME } from '../../support/gas.js';

describe('§ 30(4)', () => {
  test('price volume takes from the best order alone, at its price', () => {
    const { ttf } = openHub();
    expect(ttf.buy(beta, 1, '30', PRICE_VOLUME).refusal).toBe('INSUFFICIENT_LIQUIDITY § 30(4)');
    ttf.enter(alpha, 'S 5@30, S 5@30');
    expect(refusalsOf(ttf.buy(beta, 6, '31', PRICE_VOLUME), ttf.buy(beta, 5, '29.995', PRICE_VOLUME))).toEqual(
      Array(2).fill('INSUFFICIENT_LIQUIDITY § 30(4)'),
    );
    expect(ttf.buy(beta, 4, '31', PRICE_VOLUME).trades).toEqual(['beta buys 4 @ 30 from alpha']);
    expect([ttf.bids, ttf.asks]).toEqual([[], ['1 @ 30', '5 @ 30']]);
  });

  test('deal volume takes from as many orders as it needs, or from none', () => {
    const { ttf } = openHub();
    ttf.enter(alpha, 'S 5@31');
    ttf.enter(gamma, 'S 5@30');
    expect(dealVolume(beta, ttf, 11).refusal).toBe('INSUFFICIENT_LIQUIDITY § 30(4)');
    expect(dealVolume(beta, ttf, 7).trades).toEqual(['beta buys 5 @ 30 from gamma', 'beta buys 2 @ 31 from alpha']);
  });

  test('an all-or-none order trades only whole, and deal volume passes over one that is too large', () => {
    const { ttf } = openHub();
    ttf.enter(alpha, 'S 10@30', ALL_OR_NONE);
    ttf.enter(gamma, 'S 9@31');
    expect(ttf.book.asks.entries.map(({ allOrNone }) => allOrNone)).toEqual([true, false]);
    expect(refusalsOf(aggress(beta, ttf, 'S 10@30', 9), ttf.buy(beta, 9, '30', PRICE_VOLUME))).toEqual(
      Array(2).fill('INVALID_QUANTITY § 34(1)'),
    );
    expect(dealVolume(beta, ttf, 9).trades).toEqual(['beta buys 9 @ 31 from gamma']);
    expect(aggress(beta, ttf, 'S 10@30').trades).toEqual(['beta buys 10 @ 30 from alpha']);
  });

  describe('a basket', () => {
    function open() {
      const hub = openHub({ TTF: {}, THE: {} });
      hub.ttf.enter(alpha, 'S 5@30');
      hub.the.enter(gamma, 'B 3@31');
      return hub;
    }

    test('executes all its orders', () => {
      expect(basket(open().floor, beta, 'TTF B 5@30.5, THE S 3@31').legs).toEqual([
        'TTF: beta buys 5 @ 30 from alpha',
        'THE: gamma buys 3 @ 31 from beta',
      ]);
    });

    test.each([
      ['THE S 2@31', 'INVALID_QUANTITY § 30(4)'],
      ['THE S 4@31', 'INSUFFICIENT_LIQUIDITY § 30(4)'],
      ['THE S 3@31.005', 'INSUFFICIENT_LIQUIDITY § 30(4)'],
      ['PEG S 3@31', 'NOT_FOUND'],
    ])('with %s executes none, or on request the parts that can be done', (order, refusal) => {
      const { floor, ttf } = open();
      expect([basket(floor, beta, `TTF B 5@30, ${order}`).refusal, ttf.asks]).toEqual([refusal, ['5 @ 30']]);
      const { refusals } = basket(floor, beta, `${order}, TTF B 5@30`, { allOrNone: false });
      expect([refusals, ttf.asks]).toEqual([[refusal, null], []]);
    });

    test('has one order in each of 1 to 50 instruments', () => {
      const { floor } = open();
      const many = Array.from({ length: 51 }, (_, index) => `X${index} B 1@1`).join(', ');
      const replies = ['', 'TTF B 5@30, TTF B 5@30', many].map((orders) => basket(floor, beta, orders));
      expect(refusalsOf(...replies)).toEqual(Array(3).fill('INVALID_INPUT'));
    });

    test('counts as a whole towards a position limit, with the legs of its combined orders', () => {
      const { floor } = open();
      floor.supervise('setSettlementPrice', { instrument: 'TTF', price: '30' }).accepted();
      floor.combine({ TTF: 1, THE: -1 }).enter(delta, 'S 4@-1');
      const limit = (maxQuantity) =>
        floor.supervise('setPositionLimit', { member: beta, product: 'THE', tradingType: 'ORDER_BOOK', maxQuantity });
      limit(6).accepted();
      expect(basket(floor, beta, 'THE S 3@31, TTF/THE B 4@-1').refusal).toBe('POSITION_LIMIT_EXCEEDED § 23(5)');
      limit(7).accepted();
      expect(basket(floor, beta, 'THE S 3@31, TTF/THE B 4@-1').trades).toHaveLength(3);
    });
  });

  describe('an iceberg', () => {
    test('shows one peak at a time, each at the back of the queue', () => {
      const { ttf } = openHub();
      ttf.enter(alpha, 'S 25@30', peak(10));
      ttf.enter(gamma, 'S 7@30');
      const asksAfter = (...take) => aggress(beta, ttf, ...take).accepted() && ttf.asks;
      expect([asksAfter('S 10@30', 4), asksAfter('S 6@30'), asksAfter('S 10@30'), asksAfter('S 5@30')]).toEqual([
        ['6 @ 30', '7 @ 30'],
        ['7 @ 30', '10 @ 30'],
        ['7 @ 30', '5 @ 30'],
        ['7 @ 30'],
      ]);
    });

    test('gives no more than it shows', () => {
      const { ttf } = openHub();
      ttf.enter(alpha, 'S 25@30', peak(10));
      expect(
        refusalsOf(aggress(beta, ttf, 'S 10@30', 11), ttf.buy(beta, 11, '30', PRICE_VOLUME), dealVolume(beta, ttf, 11)),
      ).toEqual(['INVALID_QUANTITY § 34(1)', ...Array(2).fill('INSUFFICIENT_LIQUIDITY § 30(4)')]);
    });

    test('may have another price for what remains, and change it', () => {
      const { ttf } = openHub();
      const placed = ttf.enter(alpha, 'S 30@30', peak(10, '31'));
      expect(aggress(beta, ttf, 'S 10@30').trades).toEqual(['beta buys 10 @ 30 from alpha']);
      ttf.modify(placed, { hiddenPrice: '29' }).accepted();
      expect(aggress(beta, ttf, 'S 10@31').trades).toEqual(['beta buys 10 @ 31 from alpha']);
      expect(ttf.asks).toEqual(['10 @ 29']);
    });

    test('ends if its next peak would cross', () => {
      const { ttf } = openHub();
      ttf.enter(alpha, 'S 30@30', peak(10, '29'));
      ttf.enter(gamma, 'B 1@29');
      expect([aggress(beta, ttf, 'S 10@30').cancelReasons, ttf.asks]).toEqual([['WOULD_CROSS'], []]);
    });

    test('brings up no hidden volume when it is amended', () => {
      const { ttf } = openHub();
      const placed = ttf.enter(alpha, 'S 30@30', peak(10, '31'));
      aggress(beta, ttf, 'S 10@30', 7).accepted();
      const asksAfter = (quantity) => ttf.modify(placed, { quantity }).accepted() && ttf.asks;
      expect([29, 40, 9].map(asksAfter)).toEqual([['3 @ 30'], ['3 @ 30'], ['2 @ 30']]);
    });

    test.each([
      [peak(11), 'INVALID_QUANTITY § 30(4)'],
      [peak(undefined, '31'), 'INVALID_INPUT § 30(4)'],
      [peak(5, '31.001'), 'INVALID_PRICE § 24(1)'],
      [{ ...peak(5), ...ALL_OR_NONE }, 'ORDER_TYPE_NOT_ALLOWED § 30(4)'],
      [{ ...peak(5), ...PRICE_VOLUME }, 'ORDER_TYPE_NOT_ALLOWED § 30(4)'],
    ])('of 10 cannot have %j', (terms, refusal) => {
      expect(openHub().ttf.sell(alpha, 10, '30', terms).refusal).toBe(refusal);
    });
  });

  test('futures take none of these conditions', () => {
    const market = openMarket();
    const replies = [peak(5), ALL_OR_NONE, PRICE_VOLUME].map((terms) => market.buy(alpha, 10, '30', terms));
    expect(refusalsOf(...replies)).toEqual(Array(3).fill('ORDER_TYPE_NOT_ALLOWED § 20(5)'));
  });
});

describe('§ 30(5)', () => {
  test('in a reserved product anyone enters orders, and only system operators aggress them', () => {
    const { floor, ttf, the } = openHub({ TTF: { onlySystemOperatorsAggress: true }, THE: {} });
    const grid = floor.admit('grid', { roles: ['PARTICIPANT', 'SYSTEM_OPERATOR'] });
    ttf.enter(alpha, 'S 10@30');
    floor.combine({ THE: 1, TTF: -1 }).enter(gamma, 'S 10@1');
    expect(
      refusalsOf(
        aggress(beta, ttf, 'S 10@30'),
        aggress(beta, the, 'S 10@31'),
        ttf.buy(beta, 10, '30', PRICE_VOLUME),
        dealVolume(beta, ttf, 10),
        basket(floor, beta, 'TTF B 10@30'),
      ),
    ).toEqual(Array(5).fill('NOT_PERMITTED § 30(5)'));
    expect(aggress(grid, ttf, 'S 10@30').trades).toEqual(['grid buys 10 @ 30 from alpha']);
  });

  const USES = {
    PRICE_VOLUME: ({ ttf }) => ttf.buy(beta, 1, '30', PRICE_VOLUME),
    DEAL_VOLUME: ({ ttf }) => dealVolume(beta, ttf, 1),
    BASKET: ({ floor }) => basket(floor, beta, 'TTF B 1@30'),
    ALL_OR_NONE: ({ ttf }) => ttf.buy(beta, 2, '29', ALL_OR_NONE),
    ICEBERG: ({ ttf }) => ttf.buy(beta, 2, '29', peak(1)),
  };

  test.each(Object.keys(USES))('%s can be barred for a product', (barred) => {
    const hub = openHub({ TTF: { barredConditions: [barred] } });
    hub.ttf.enter(alpha, 'S 1@30, S 1@30, S 1@30');
    // A basket consists of price-volume orders.
    const isBarred = (name) => name === barred || (name === 'BASKET' && barred === 'PRICE_VOLUME');
    expect(Object.values(USES).map((use) => use(hub).refusal)).toEqual(
      Object.keys(USES).map((name) => (isBarred(name) ? 'ORDER_TYPE_NOT_ALLOWED § 30(5)' : null)),
    );
  });
});
