import { toPrice } from '../../../src/exchange/values/price.ts';
import { alpha, bank, beta, gamma, GOOD_TILL_CANCELLED, IMMEDIATE_OR_CANCEL, openCurve } from '../../support/floor.js';
import { FILL_OR_KILL, halt, PERIODS, release, resumeAt, valid } from '../support/older.js';

const TERMS = { release: 'R0028A', hours: PERIODS, marketOrderRange: '2', marginPerContract: '100' };

let floor, apr, may, spread;
function open(time = '10:00') {
  ({ floor, apr, may, spread } = openCurve({ start: `2026-03-02 ${time}`, product: TERMS }));
}
beforeEach(() => open());

test.each([
  ['07:30', 'PRE_TRADING', null, null],
  ['07:50', 'PRE_OPENING', null, null],
  ['07:58', 'FREEZE', 'WRONG_PHASE 0028a § 34(3)', 'WRONG_PHASE 0028a § 34(3)'],
  ['17:50', 'AUCTION_CALL', null, null],
  ['18:00', 'POST_TRADING', null, null],
  ['18:15', 'POST_TRADING_RESTRICTED', 'WRONG_PHASE 0028a § 34(7)', 'WRONG_PHASE 0028a § 34(7)'],
])('0028a § 34 from %s it is %s: entry is refused with %s, and deletion with %s', (time, phase, entry, deletion) => {
  const placed = apr.enter(alpha, 'B 2@70, B 2@71', GOOD_TILL_CANCELLED);
  resumeAt(apr, `2026-03-03 ${time}`);
  const entries = [apr.buy(alpha, 1, '70'), apr.modify(placed, { quantity: 1 })];
  const deletions = [apr.cancel(placed), floor.send(alpha, 'cancelOrders', {})];
  expect([apr.phase, ...[...entries, ...deletions].map(({ refusal }) => refusal)]).toEqual([
    phase,
    entry,
    entry,
    deletion,
    deletion,
  ]);
});

test('0028a § 34(3) a mass deletion that touches a frozen book deletes nothing, and quotes are frozen too', () => {
  open('07:50');
  const current = floor.list('TTF', floor.define('GAS'));
  for (const market of [apr, current]) market.quote(alpha, '1@70 1@90').accepted();
  resumeAt(apr, '07:58');
  const refused = ['cancelOrders', 'suspendQuotes'].map((kind) => floor.send(alpha, kind, {}).refusal);
  expect([refused, current.bids]).toEqual([Array(2).fill('WRONG_PHASE 0028a § 34(3)'), ['1 @ 70']]);
});

test('0028a § 34(3), § 44(1) pre-opening shows the opening price, and netting trades the most at it', () => {
  open('07:50');
  apr.enter(alpha, 'B 2, B 3@81');
  apr.enter(beta, 'S 4@79, S 4@82');
  expect(apr.indicative).toBe('4 @ 81');
  expect(resumeAt(apr, '08:00').trades).toEqual(Array(2).fill('alpha buys 2 @ 81 from beta'));
});

test('0028a § 34(4), § 36(5) an order for the closing auction trades there alone', () => {
  apr.enter(beta, 'S 3@80');
  const placed = apr.enter(alpha, 'B 5@80', valid('CLOSING_AUCTION_ONLY'));
  expect([placed.trades, apr.bids]).toEqual([[], []]);
  expect(resumeAt(apr, '18:00').trades).toEqual(['alpha buys 3 @ 80 from beta']);
  expect(apr.order(placed).status).toBe('EXPIRED');
});

describe('0028a § 40(1) with a range of 2, a market order', () => {
  test('trades up to the range around the last price between limit orders, which it does not move', () => {
    apr.trade(gamma, 1, '80', beta);
    apr.enter(beta, 'S 1@81, S 1@82, S 1@82.01');
    expect(apr.enter(alpha, 'B 5').trades).toEqual(['alpha buys 1 @ 81 from beta', 'alpha buys 1 @ 82 from beta']);
    expect(apr.enter(beta, 'S 1@78').trades).toEqual(['alpha buys 1 @ 78 from beta']);
    expect(apr.enter(beta, 'S 1@77.99').trades).toEqual([]);
  });

  test('goes first once two limit orders could trade outside the range', () => {
    apr.trade(gamma, 1, '80', beta);
    apr.enter(beta, 'S 2@90');
    apr.enter(alpha, 'B 1');
    expect(apr.enter(gamma, 'B 1@90').trades).toEqual(['alpha buys 1 @ 90 from beta', 'gamma buys 1 @ 90 from beta']);
  });

  test('does not trade on a day without such a price, in the auctions neither', () => {
    apr.trade(gamma, 1, '80', beta);
    resumeAt(apr, '18:00');
    apr.enter(alpha, 'B 1, S 1@80');
    expect([resumeAt(apr, '2026-03-03 18:00').trades, apr.instrument.lastContractPrice]).toEqual([[], null]);
  });

  test('keeps to the range in an auction in which no limit orders cross', () => {
    apr.trade(gamma, 1, '80', beta);
    resumeAt(apr, '17:50');
    apr.enter(beta, 'S 1@81, S 1@200');
    apr.enter(alpha, 'B 2');
    expect(resumeAt(apr, '18:00').trades).toEqual(['alpha buys 1 @ 81 from beta']);
  });

  test('that is out of range stays so through a halt', () => {
    apr.trade(gamma, 1, '80', beta);
    apr.enter(alpha, 'B 1, S 1@200');
    halt(apr)();
    expect([resumeAt(apr, '11:00').trades, apr.phase, apr.instrument.lastContractPrice]).toEqual([
      [],
      'TRADING',
      toPrice('80'),
    ]);
  });
});

describe('combined orders in futures', () => {
  test.each(['07:30', '07:50', '17:50', '18:00'])('0028a § 42(1) are not taken at %s', (time) => {
    open(time);
    expect(spread.buy(alpha, 1, '2').refusal).toBe('WRONG_PHASE 0028a § 42');
  });

  test('0028a § 42(1)-(2) are held overnight, until their member releases them as new entries', () => {
    const held = spread.enter(alpha, 'B 5@2', GOOD_TILL_CANCELLED);
    expect(release(spread, held).refusal).toBe('INVALID_INPUT 0028a § 42(1)');
    resumeAt(spread, '2026-03-03 07:50');
    expect(release(spread, held).refusal).toBe('WRONG_PHASE 0028a § 42');
    resumeAt(spread, '08:00');
    spread.modify(held, { quantity: 4 }).accepted();
    expect([spread.enter(beta, 'S 1@2').trades, spread.bids]).toEqual([[], []]);
    expect([release(spread, held).trades.length, spread.bids]).toEqual([2, ['3 @ 2']]);
  });

  test('0028a § 42(1) are released by a new price too', () => {
    const held = spread.enter(alpha, 'B 5@2', GOOD_TILL_CANCELLED);
    resumeAt(spread, '2026-03-03 08:00');
    spread.modify(held, { price: '1' }).accepted();
    expect(spread.bids).toEqual(['5 @ 1']);
  });

  test('0028a § 42(2) a time spread trades with its legs, and an inter-product spread in its own book alone', () => {
    const peak = floor.list('PEAK', floor.define('PEAK', TERMS), { settlementPrice: '78' });
    const across = floor.combine({ APR: 1, PEAK: -1 });
    apr.enter(beta, 'S 2@80');
    for (const far of [may, peak]) far.enter(gamma, 'B 1@78');
    expect([across.enter(alpha, 'B 1@2').trades, across.implied]).toEqual([[], [null, null]]);
    expect(spread.enter(alpha, 'B 1@2').legs.toSorted()).toEqual([
      'APR: alpha buys 1 @ 80 from beta',
      'MAY: gamma buys 1 @ 78 from alpha',
    ]);
    expect(across.enter(beta, 'S 1@2').trades).toHaveLength(2);
  });

  test('0028a § 36(1), § 42(2) have the same number of contracts in both legs', () => {
    expect(() => floor.combine({ APR: 1, JUN: -2 })).toThrow('INVALID_INPUT 0028a § 42');
  });
});

describe('0028a § 42(3) an option combination', () => {
  let call, put, straddle;
  beforeEach(() => {
    call = floor.listCall({ settlementPrice: '3' }, TERMS);
    const option = { type: 'PUT', strike: '80', underlying: 'APR' };
    put = floor.list('PUT', 'OPTIONS', { option, expiresAt: call.instrument.expiresAt, settlementPrice: '2' });
    straddle = floor.combine({ CALL: 1, PUT: 1 });
    straddle.quote(gamma, '2@1 2@5.5').accepted();
    call.enter(beta, 'S 3@3');
    put.enter(beta, 'S 1@2, S 9@3');
  });

  test('takes no order that could rest', () => {
    expect(straddle.buy(alpha, 1, '5').refusal).toBe('ORDER_TYPE_NOT_ALLOWED 0028a § 42');
  });

  test.each([
    [9, IMMEDIATE_OR_CANCEL, false, 2],
    [9, IMMEDIATE_OR_CANCEL, true, 5],
    [2, FILL_OR_KILL, false, 2],
    [3, FILL_OR_KILL, false, 0],
    [5, FILL_OR_KILL, true, 5],
    [6, FILL_OR_KILL, true, 0],
  ])('B %i@6 with %j and againstLegs %s buys %i of each leg', (quantity, condition, againstLegs, bought) => {
    const { refusal } = straddle.buy(alpha, quantity, '6', { ...condition, againstLegs });
    expect([refusal, call.position(alpha).long, put.position(alpha).long]).toEqual([
      bought ? null : 'INSUFFICIENT_LIQUIDITY 0028a § 42',
      bought,
      bought,
    ]);
  });

  test('trades below the reference price of its first leg', () => {
    expect(straddle.sell(alpha, 2, '1', FILL_OR_KILL).order.status).toBe('FILLED');
  });

  test('has quotes that never trade with the legs, and end with the day', () => {
    expect(straddle.quote(gamma, '1@5.25 1@7').trades).toEqual([]);
    resumeAt(straddle, '18:30');
    expect([straddle.bids, straddle.asks]).toEqual([[], []]);
  });
});

describe("the clearing member's pre-trade limits", () => {
  const setLimit = (kind, input) => floor.send(floor.riskOf(bank), kind, { member: alpha, ...input }).accepted();

  test('0028a § 38(2)(a) are apart for single and combined orders', () => {
    const scope = { productGroup: 'ENERGY', tradingType: 'ORDER_BOOK' };
    setLimit('setOrderLimit', { ...scope, maxQuantity: 5 });
    setLimit('setOrderLimit', { ...scope, maxQuantity: 8, timeSpreads: true });
    const takes = (market) => [5, 6, 8, 9].filter((size) => market.buy(alpha, size, '1').refusal === null);
    expect([takes(apr), takes(spread)]).toEqual([[5], [5, 6, 8]]);
  });

  test('0028a § 38(3)-(4) delete orders and stop entry for as long as the margin limit is reached', () => {
    const current = floor.list('TTF', floor.define('GAS'));
    setLimit('setCashLimit', { scope: 'DERIVATIVES', amount: '300' });
    for (const market of [may, current]) market.enter(alpha, 'B 1@1');
    expect(apr.trade(alpha, 2, '80', beta).cancelReasons).toEqual([]);
    expect(apr.trade(alpha, 1, '80', beta).cancelReasons).toEqual(['CASH_LIMIT']);
    expect([may.bids, current.bids]).toEqual([[], ['1 @ 1']]);
    expect(apr.sell(alpha, 1, '90').refusal).toBe('CASH_LIMIT_EXCEEDED 0028a § 38(3)');
    setLimit('setCashLimit', { scope: 'DERIVATIVES', amount: '301' });
    expect(apr.sell(alpha, 1, '90').refusal).toBeNull();
  });
});
