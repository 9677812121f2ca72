import { alpha, bank, beta, GOOD_TILL_CANCELLED, MARKET, openCurve, operator, stopAt } from '../../support/floor.js';

let floor, apr, may, spread, risk, clearer;
beforeEach(() => {
  ({ floor, apr, may, spread } = openCurve({ product: { marginPerContract: '100' } }));
  [risk, clearer] = [floor.riskOf(alpha), floor.riskOf(bank)];
});
const limits = () => floor.exchange.limits(alpha);
const refusalsOf = (...replies) => replies.map(({ refusal }) => refusal);
const setPositionLimit = (maxQuantity, user = clearer, terms = {}) =>
  floor.send(user, 'setPositionLimit', {
    member: alpha,
    product: 'POWER',
    tradingType: 'ORDER_BOOK',
    maxQuantity,
    ...terms,
  });
const setCashLimit = (amount, user = clearer) =>
  floor.send(user, 'setCashLimit', { member: alpha, scope: 'DERIVATIVES', amount });
const setKillSwitch = (user, engaged) =>
  floor.send(user, 'setKillSwitch', { member: alpha, engaged, reason: 'A runaway' });

describe('§ 23(4), (5) with a position limit of 10', () => {
  const EXCEEDED = 'POSITION_LIMIT_EXCEEDED § 23(5)';
  beforeEach(() => setPositionLimit(10));

  test.each([
    ['nothing', 10, 10, () => {}],
    ['an open buy order', 6, 10, () => apr.buy(alpha, 4, '70')],
    ['a stop in another maturity', 6, 10, () => may.buy(alpha, 4, null, stopAt('90'))],
    ['an OCO order, which counts once', 6, 10, () => apr.enter(alpha, 'B 4@70 stop 90')],
    ['a deleted order', 10, 10, () => apr.cancel(apr.buy(alpha, 4, '70'))],
    ['a purchase', 6, 14, () => apr.trade(alpha, 4, '80', beta)],
    ['a purchase and a sale', 9, 11, () => apr.trade(alpha, 4, '80', beta) && may.trade(beta, 3, '78', alpha)],
    ['an open time spread', 6, 6, () => spread.buy(alpha, 4, '2')],
    ['a traded time spread', 10, 10, () => spread.trade(alpha, 4, '2', beta)],
    ['an open ratio spread', 6, 2, () => floor.combine({ APR: 1, JUN: -2 }).buy(alpha, 4, '-99')],
    ['a quote', 6, 7, () => apr.quote(alpha, '4@70 3@90')],
    ['an order in another product', 10, 10, () => floor.list('TTF', floor.define('GAS')).buy(alpha, 99, '30')],
    ['a lower limit for registration', 10, 10, () => setPositionLimit(1, clearer, { tradingType: 'REGISTRATION' })],
    ["the member's own lower limit", 7, 7, () => setPositionLimit(7, risk)],
    ["the member's own higher limit", 10, 10, () => setPositionLimit(99, risk)],
    [
      "yesterday's purchase, and an order left from then",
      9,
      10,
      () =>
        apr.trade(alpha, 4, '80', beta) &&
        apr.buy(alpha, 1, '70', GOOD_TILL_CANCELLED) &&
        floor.moveTo('2026-03-03 10:00'),
    ],
  ])('after %s, there is room to buy %i and to sell %i', (_, buy, sell, act) => {
    act();
    floor.restart();
    expect(refusalsOf(apr.buy(alpha, buy + 1, '60'), apr.buy(alpha, buy, '60'))).toEqual([EXCEEDED, null]);
    expect(refusalsOf(apr.sell(alpha, sell + 1, '99'), apr.sell(alpha, sell, '99'))).toEqual([EXCEEDED, null]);
  });

  test('a change or a new quote counts in the place of the old one', () => {
    const placed = apr.buy(alpha, 4, '70');
    apr.quote(alpha, '5@71 5@90');
    expect(refusalsOf(apr.modify(placed, { quantity: 5 }), apr.quote(alpha, '5@72 5@90'))).toEqual([null, null]);
    expect(refusalsOf(apr.modify(placed, { quantity: 6 }), apr.quote(alpha, '6@72 5@90'))).toEqual([
      EXCEEDED,
      EXCEEDED,
    ]);
  });

  test('the sides of a quote in a time spread count together, since each buys one leg', () => {
    expect(
      refusalsOf(spread.quote(alpha, '6@1 5@3'), spread.quote(alpha, '5@1 5@3'), spread.quote(alpha, '8@1 2@3')),
    ).toEqual([EXCEEDED, null, null]);
    expect(limits().positionUse).toMatchObject([{ buyUse: 10, sellUse: 10 }]);
  });

  test('the limit and its use can be read', () => {
    apr.trade(alpha, 4, '80', beta);
    apr.enter(alpha, 'B 2@70, S 7@90');
    expect(limits()).toMatchObject({
      positionLimits: [{ holder: 'CLEARING_MEMBER', productId: 'POWER', maxQuantity: 10 }],
      positionUse: [{ productId: 'POWER', bought: 4, sold: 0, openBuys: 2, openSells: 7, buyUse: 6, sellUse: 3 }],
    });
  });
});

describe('§ 23(4), (6) with a margin of 100 and 5 contracts long', () => {
  const EXCEEDED = 'CASH_LIMIT_EXCEEDED § 23(6)';
  const exposure = () => limits().cashUse[0].exposure;
  beforeEach(() => {
    apr.trade(alpha, 5, '80', beta);
  });

  test('the exposure is the margin on the net position of all accounts, plus premium paid', () => {
    apr.trade(beta, 2, '80', alpha, { sell: { account: 'A1' } });
    may.trade(beta, 1, '78', alpha);
    floor.listCall({ contractVolume: '10' }).trade(alpha, 2, '1.25', beta);
    floor.restart();
    expect(exposure()).toBe('425');
  });

  test('a limit binds only while it is exceeded', () => {
    setCashLimit('500');
    expect(apr.trade(alpha, 1, '80', beta).refusal).toBeNull();
    expect(apr.buy(alpha, 1, '70').refusal).toBe(EXCEEDED);
    apr.trade(beta, 1, '80', alpha);
    expect(apr.buy(alpha, 1, '70').refusal).toBeNull();
  });

  test.each([
    ['a purchase', () => apr.buy(alpha, 1, '70'), EXCEEDED],
    ['a sale in another maturity', () => may.sell(alpha, 1, '90'), EXCEEDED],
    ['a sale that leaves no larger position', () => apr.sell(alpha, 10, '90'), null],
    ['a sale that leaves a larger one', () => apr.sell(alpha, 11, '90'), EXCEEDED],
    ['a sale that does so with an earlier one', () => apr.sell(alpha, 6, '90') && apr.sell(alpha, 5, '90'), EXCEEDED],
    ['a spread that rolls the position', () => spread.sell(alpha, 5, '9'), null],
    [
      'a spread that raises it unless an earlier sale trades too',
      () => apr.sell(alpha, 4, '90') && floor.combine({ APR: -1, JUN: 3 }).buy(alpha, 1, '1'),
      EXCEEDED,
    ],
    ['the purchase of an option', () => floor.listCall().buy(alpha, 1, '1'), EXCEEDED],
    ['the same without a limit', () => floor.listCall().buy(alpha, 1, null, MARKET), EXCEEDED],
    ['a spot purchase', () => floor.list('DAY', floor.define('SPOT', { kind: 'SPOT' })).buy(alpha, 1, '80'), null],
  ])('over the limit, %s', (_, enter, refusal) => {
    setCashLimit('499.99');
    floor.restart();
    expect(enter().refusal).toBe(refusal);
  });
});

test.each([
  ['a position limit from another member', () => setPositionLimit(5, floor.riskOf(beta)), 'NOT_PERMITTED § 23(3)'],
  ['a cash limit from another member', () => setCashLimit('5', floor.riskOf(beta)), 'NOT_PERMITTED § 23(3)'],
  ['a kill switch from another member', () => setKillSwitch(floor.riskOf(beta), true), 'NOT_PERMITTED § 23(3)'],
  ['a negative position limit', () => setPositionLimit(-1), 'INVALID_QUANTITY'],
  ['a negative cash limit', () => setCashLimit('-1'), 'INVALID_INPUT'],
  ['a limit for an unknown product', () => setPositionLimit(5, clearer, { product: 'COAL' }), 'NOT_FOUND'],
])('§ 23(3) %s is refused', (_, set, refusal) => {
  expect(set().refusal).toBe(refusal);
});

describe('§ 23(3) a deactivated product', () => {
  const setAccess = (user, active) => floor.send(user, 'setProductAccess', { member: alpha, product: 'POWER', active });

  test("loses the member's orders and quotes, in combinations too, and takes no new ones", () => {
    const gas = floor.list('TTF', floor.define('GAS'), { settlementPrice: '30' });
    const spark = floor.combine({ TTF: 1, APR: -1 });
    apr.enter(alpha, 'B 1@70, B 1 stop 90');
    may.quote(alpha, '1@70 1@90');
    spark.buy(alpha, 1, '-60');
    gas.buy(alpha, 1, '20');
    apr.buy(beta, 2, '70');
    expect(setAccess(clearer, false).cancelReasons).toEqual(Array(5).fill('PRODUCT_DEACTIVATED'));
    floor.restart();
    expect([apr.bids, gas.bids, limits().deactivatedProductIds]).toEqual([['2 @ 70'], ['1 @ 20'], ['POWER']]);
    expect(refusalsOf(apr.buy(alpha, 1, '70'), may.quote(alpha, '1@70 1@90'), spark.buy(alpha, 1, '-60'))).toEqual(
      Array(3).fill('PRODUCT_DEACTIVATED § 23(3)'),
    );
  });

  test('is reactivated by the clearing member alone', () => {
    setAccess(clearer, false);
    expect(refusalsOf(setAccess(risk, true), setAccess(operator, true))).toEqual(
      Array(2).fill('NOT_PERMITTED § 23(3)'),
    );
    expect(refusalsOf(setAccess(clearer, true), apr.buy(alpha, 1, '70'))).toEqual([null, null]);
  });
});

describe('§ 23(3) a kill switch', () => {
  test.each([alpha, bank])("of %s deletes the member's orders and quotes, and keeps new ones out", (holder) => {
    apr.enter(alpha, 'B 1@70, B 1 stop 90');
    may.quote(alpha, '1@70 1@90');
    const reply = setKillSwitch(floor.riskOf(holder), true);
    expect(reply.cancelReasons).toEqual(Array(4).fill('KILL_SWITCH'));
    expect(reply.notices).toMatchObject([{ memberId: alpha, kind: 'RESTRICTION', reason: 'A runaway' }]);
    floor.restart();
    expect(refusalsOf(apr.buy(alpha, 1, '70'), apr.buy(beta, 1, '70'))).toEqual(['NOT_PERMITTED § 23(3)', null]);
  });

  test('is released only by whoever engaged it', () => {
    setKillSwitch(clearer, true);
    setKillSwitch(risk, false);
    expect([limits().killSwitches, apr.buy(alpha, 1, '70').refusal]).toEqual([
      ['CLEARING_MEMBER'],
      'NOT_PERMITTED § 23(3)',
    ]);
    setKillSwitch(clearer, false);
    expect(apr.buy(alpha, 1, '70').refusal).toBeNull();
  });
});

describe("§ 23(3) a clearing member's measures", () => {
  beforeEach(() => {
    apr.trade(alpha, 1, '80', beta);
    floor.send(clearer, 'setOrderLimit', {
      member: alpha,
      productGroup: 'ENERGY',
      tradingType: 'ORDER_BOOK',
      maxQuantity: 0,
    });
    setPositionLimit(0);
    setCashLimit('0');
    setKillSwitch(clearer, true);
  });

  test('pass to its successor', () => {
    floor.admit('successor', { roles: ['CLEARING_MEMBER'], clearingMember: null });
    floor.supervise('amendMember', { member: alpha, clearingMember: 'successor' });
    expect(refusalsOf(setKillSwitch(clearer, false), setKillSwitch(floor.riskOf('successor'), false))).toEqual([
      'NOT_PERMITTED § 23(3)',
      null,
    ]);
    expect(apr.buy(alpha, 1, '70').refusal).toBe('ORDER_LIMIT_EXCEEDED § 23(2)');
  });

  test('do not bind a member that now clears for itself', () => {
    floor.supervise('amendMember', { member: alpha, roles: ['PARTICIPANT', 'CLEARING_MEMBER'], clearingMember: null });
    expect(apr.buy(alpha, 1, '70').refusal).toBeNull();
    expect(limits()).toMatchObject({ orderLimits: [], positionLimits: [], cashLimits: [], killSwitches: [] });
  });
});
