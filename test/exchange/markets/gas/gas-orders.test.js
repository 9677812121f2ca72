import {
  alpha,
  at,
  beta,
  gamma,
  GOOD_TILL_CANCELLED,
  goodTill,
  HOURS,
  IMMEDIATE_OR_CANCEL,
  MARKET,
  openMarket,
  orStopAt,
  productInput,
  stopAt,
} from '../../../support/floor.js';
import { refusalsOf } from '../../support/desk.js';
import {
  aggress,
  ALL_OR_NONE,
  basket,
  dealVolume,
  entryOf,
  GAS_SPOT,
  openHub,
  peak,
  PRICE_VOLUME,
} from '../../support/gas.js';

const PRE_TRADING = { dailyPreTrading: { from: '03:00', until: '06:00' } };

describe('§ 29', () => {
  test.each(['2026-03-07 03:30', '2026-03-29 03:00', '2026-12-25 23:59'])('(1) gas spot trades on %s', (start) => {
    const { ttf } = openHub(undefined, { start });
    ttf.enter(alpha, 'S 10@30');
    expect(aggress(beta, ttf, 'S 10@30').trades).toEqual(['beta buys 10 @ 30 from alpha']);
  });

  test('(1) only gas spot is traded by aggressing', () => {
    const market = openMarket();
    market.enter(alpha, 'S 10@30');
    const define = (terms) => market.floor.supervise('defineProduct', productInput('TTF', { ...GAS_SPOT, ...terms }));
    expect(refusalsOf(aggress(beta, market, 'S 10@30'), define({ kind: 'FUTURE' }))).toEqual([
      'ORDER_TYPE_NOT_ALLOWED § 25(2)',
      'INVALID_INPUT § 3(1)',
    ]);
  });

  test('(2) the pre-trading period takes, amends and deletes orders, and executes none', () => {
    const { floor, pvb } = openHub({ PVB: PRE_TRADING }, { start: '2026-03-03 03:00' });
    pvb.modify(pvb.enter(alpha, 'S 10@31'), { price: '30' }).accepted();
    pvb.cancel(pvb.enter(beta, 'B 1@29')).accepted();
    expect(
      refusalsOf(
        aggress(beta, pvb, 'S 10@30'),
        pvb.buy(beta, 10, '30', PRICE_VOLUME),
        dealVolume(beta, pvb, 10),
        basket(floor, beta, 'PVB B 10@30'),
      ),
    ).toEqual(Array(4).fill('WRONG_PHASE § 29(2)'));
    floor.moveTo('06:00');
    expect(aggress(beta, pvb, 'S 10@30').trades).toHaveLength(1);
  });

  test.each(['2026-03-03', '2026-03-29', '2026-10-25'])('(2) the phases follow the local clock on %s', (day) => {
    const { floor, pvb, ttf } = openHub({ PVB: PRE_TRADING, TTF: {} }, { start: `${day} 00:30` });
    const phasesAt = (instant) => floor.moveTo(instant) && [pvb.phase, ttf.phase];
    expect([at(`${day} 03:00`), at(`${day} 06:00`)].flatMap((edge) => [edge - 1, edge]).map(phasesAt)).toEqual(
      ['TRADING', 'PRE_TRADING', 'PRE_TRADING', 'TRADING'].map((phase) => [phase, 'TRADING']),
    );
  });

  test('(2) trading begins with no auction, even in a crossed book', () => {
    const { floor, pvb } = openHub({ PVB: { ...PRE_TRADING, crossingAllowed: true } }, { start: '2026-03-03 05:00' });
    pvb.enter(alpha, 'S 10@30, B 10@31');
    expect([pvb.indicative, floor.moveTo('06:00').trades, pvb.bids]).toEqual([null, [], ['10 @ 31']]);
  });
});

describe('§ 30', () => {
  test('(1) only limit orders rest', () => {
    const { ttf } = openHub();
    const replies = [
      ttf.buy(alpha, 1, undefined, MARKET),
      ttf.buy(alpha, 1, undefined, stopAt('30')),
      ttf.buy(alpha, 1, '29', orStopAt('30')),
      ttf.buy(alpha, 1, '29', IMMEDIATE_OR_CANCEL),
      ttf.quote(alpha, '1@29 1@31'),
    ];
    expect(replies.map(({ rejection }) => rejection.code)).toEqual(Array(5).fill('ORDER_TYPE_NOT_ALLOWED'));
  });

  test('(1) a limit stays short of the best opposite order, when it is entered and when it is amended', () => {
    const { ttf } = openHub();
    ttf.enter(alpha, 'S 10@30');
    const bid = ttf.enter(beta, 'B 4@29.995');
    expect(
      refusalsOf(
        ttf.buy(beta, 4, '30'),
        ttf.buy(beta, 4, '31', ALL_OR_NONE),
        ttf.sell(gamma, 4, '29.995', peak(1)),
        ttf.modify(bid, { price: '30' }),
      ),
    ).toEqual(Array(4).fill('WOULD_CROSS § 30(1)'));
  });

  test('(1) where supervision allows it, orders cross and still wait to be aggressed', () => {
    const { ttf } = openHub({ TTF: { crossingAllowed: true } });
    ttf.enter(alpha, 'S 10@30');
    expect([ttf.buy(beta, 4, '31').trades, ttf.bids, ttf.asks]).toEqual([[], ['4 @ 31'], ['10 @ 30']]);
  });

  test('(1) prices may be zero or negative, unless the product says otherwise', () => {
    const { ttf, the } = openHub({ TTF: {}, THE: { negativePrices: false } });
    ttf.enter(alpha, 'S 1@0, S 2@-1.5');
    expect(dealVolume(beta, ttf, 3).trades).toEqual(['beta buys 2 @ -1.5 from alpha', 'beta buys 1 @ 0 from alpha']);
    expect(the.sell(alpha, 1, '-1').refusal).toBe('INVALID_PRICE § 18(3)');
  });

  test('(1) a closed or halted book takes no order', () => {
    const { floor, ttf, the } = openHub({ TTF: { hours: HOURS }, THE: {} }, { start: '2026-03-02 19:00' });
    the.enter(alpha, 'S 1@30');
    floor.supervise('halt', { scope: 'INSTRUMENT', subject: 'THE', reason: 'A fault' }).accepted();
    expect(refusalsOf(ttf.buy(beta, 1, '30'), aggress(beta, the, 'S 1@30'))).toEqual([
      'WRONG_PHASE § 27(1)',
      'WRONG_PHASE § 14(1)',
    ]);
  });

  test('(2) the minimum binds orders, peaks, amendments and every way of aggressing', () => {
    const { ttf } = openHub({ TTF: { minimumQuantity: 5 } });
    const placed = ttf.enter(alpha, 'S 6@30, S 10@31');
    aggress(beta, ttf, 'S 6@30', 5).accepted();
    expect(
      refusalsOf(
        ttf.sell(alpha, 4, '32'),
        ttf.sell(alpha, 10, '32', peak(4)),
        ttf.modify(placed, { quantity: 4 }),
        aggress(beta, ttf, 'S 10@31', 4),
        dealVolume(beta, ttf, 4),
      ),
    ).toEqual(Array(5).fill('INVALID_QUANTITY § 30(2)'));
    expect(dealVolume(beta, ttf, 5).trades).toHaveLength(2);
  });

  test('(2) a remainder below the minimum can be taken whole, and a part keeps to the lot', () => {
    const { ttf } = openHub({ TTF: { minimumQuantity: 4, lotSize: 2 } });
    ttf.enter(alpha, 'S 8@30');
    expect(aggress(beta, ttf, 'S 8@30', 5).refusal).toBe('INVALID_QUANTITY § 30(2)');
    aggress(beta, ttf, 'S 8@30', 6).accepted();
    expect(aggress(beta, ttf, 'S 2@30').trades).toEqual(['beta buys 2 @ 30 from alpha']);
  });

  test('(3) a day order ends at midnight, a dated one with its date, and the rest stay', () => {
    const { floor, ttf } = openHub(undefined, { start: '2026-03-28 10:00' });
    for (const [price, terms] of [['30'], ['31', goodTill('2026-03-29')], ['32', GOOD_TILL_CANCELLED]])
      ttf.sell(alpha, 1, price, terms).accepted();
    const midnights = [at('2026-03-29 00:00'), at('2026-03-30 00:00')];
    const countAt = (instant) => floor.moveTo(instant) && ttf.asks.length;
    expect(midnights.flatMap((midnight) => [midnight - 1, midnight]).map(countAt)).toEqual([3, 2, 2, 1]);
  });
});

describe('§ 33', () => {
  test('(1) every order gets a number and a time stamp, an aggression too', () => {
    const { floor, ttf } = openHub();
    expect(ttf.enter(alpha, 'S 10@30').order).toMatchObject({ id: 1, enteredAt: at('2026-03-02 10:00') });
    floor.moveTo('10:05');
    expect(aggress(beta, ttf, 'S 10@30', 4).order).toMatchObject({ id: 2, enteredAt: at('2026-03-02 10:05') });
  });

  test.each([{ quantity: 4 }, { validity: 'GOOD_FOR_DAY' }])('(2) even the amendment %j loses priority', (change) => {
    const { floor, ttf } = openHub();
    const first = ttf.enter(alpha, 'S 5@30', GOOD_TILL_CANCELLED);
    ttf.enter(gamma, 'S 5@30');
    ttf.modify(first, change).accepted();
    floor.restart();
    expect(dealVolume(beta, ttf, 1).trades).toEqual(['beta buys 1 @ 30 from gamma']);
  });

  test("(3) supervision deletes all of a member's orders, hidden volume included", () => {
    const { floor, ttf } = openHub();
    ttf.enter(alpha, 'S 50@30, B 50@29', peak(5));
    ttf.enter(beta, 'S 1@31');
    floor.supervise('deleteMemberOrders', { member: alpha, reason: 'On its application' }).accepted();
    expect([ttf.bids, ttf.asks]).toEqual([[], ['1 @ 31']]);
  });

  test('(4) orders end with their contract', () => {
    const { floor } = openHub();
    const day = floor.list('DAY', 'TTF', { expiresAt: at('2026-03-03 03:00') });
    const placed = day.enter(alpha, 'S 10@30', GOOD_TILL_CANCELLED);
    const seen = entryOf(day, 'S 10@30');
    floor.moveTo('2026-03-03 03:00');
    expect([day.order(placed).status, floor.send(beta, 'aggressOrder', seen).refusal]).toEqual([
      'EXPIRED',
      'WRONG_PHASE § 24(4)',
    ]);
  });
});

describe('§ 34', () => {
  test('(1) any entry can be aggressed, wholly or in part, and makes delivery obligations, not positions', () => {
    const { floor, ttf } = openHub();
    ttf.enter(alpha, 'B 5@30, B 8@29');
    const reply = aggress(beta, ttf, 'B 8@29', 3);
    expect([reply.trades, ttf.bids]).toEqual([['alpha buys 3 @ 29 from beta'], ['5 @ 30', '5 @ 29']]);
    expect([reply.firstTrade.settlementDay, floor.rows('positions')]).toEqual(['2026-03-03', []]);
  });

  test.each([
    [{ quantity: 11 }, 'INVALID_QUANTITY § 34(1)'],
    [{ quantity: 0 }, 'INVALID_QUANTITY § 30(2)'],
    [{ quantity: -10 }, 'INVALID_QUANTITY § 30(2)'],
    [{ price: '30.005' }, 'INVALID_PRICE § 34(1)'],
    [{ entry: '1@TTF' }, 'NO_LONGER_OPEN § 34(1)'],
    [{ entry: '1@PEG' }, 'NOT_FOUND'],
    [{ entry: 'TTF' }, 'NOT_FOUND'],
  ])('(1) S 10@30 cannot be aggressed with %j', (flaw, refusal) => {
    const { floor, ttf } = openHub();
    ttf.enter(alpha, 'S 10@30');
    expect(floor.send(beta, 'aggressOrder', { ...entryOf(ttf, 'S 10@30'), ...flaw }).refusal).toBe(refusal);
  });

  test('(1) an entry that has changed since it was seen is gone', () => {
    const { floor, ttf } = openHub();
    const placed = ttf.enter(alpha, 'S 10@30');
    const seen = entryOf(ttf, 'S 10@30');
    ttf.modify(placed, { price: '35' }).accepted();
    expect(floor.send(beta, 'aggressOrder', seen).refusal).toBe('NO_LONGER_OPEN § 34(1)');
  });

  test('(1) a member may aggress its own order, unless either order has self-match prevention', () => {
    const { ttf } = openHub();
    const guard = { selfMatchPrevention: 'CANCEL_RESTING' };
    ttf.enter(alpha, 'S 10@31', guard);
    ttf.enter(alpha, 'S 5@30');
    expect(
      refusalsOf(
        aggress(alpha, ttf, 'S 10@31'),
        dealVolume(alpha, ttf, 6),
        ttf.buy(alpha, 5, '30', { ...PRICE_VOLUME, ...guard }),
      ),
    ).toEqual(Array(3).fill('NOT_PERMITTED'));
    expect(aggress(alpha, ttf, 'S 5@30').trades).toEqual(['alpha buys 5 @ 30 from alpha']);
  });

  test('(2) a limit order goes to the book, and an order for immediate execution never does', () => {
    const { ttf } = openHub();
    ttf.buy(beta, 5, '29').accepted();
    expect([ttf.buy(beta, 5, '30', PRICE_VOLUME).rejection.code, ttf.bids]).toEqual([
      'INSUFFICIENT_LIQUIDITY',
      ['5 @ 29'],
    ]);
  });
});
