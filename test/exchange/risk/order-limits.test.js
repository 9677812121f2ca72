import { alpha, bank, beta, MARKET, openCurve, operator, orStopAt, stopAt } from '../../support/floor.js';

let floor, apr, spread, risk, clearer;
beforeEach(() => {
  ({ floor, apr, spread } = openCurve());
  [risk, clearer] = [floor.riskOf(alpha), floor.riskOf(bank)];
});
const EXCEEDED = 'ORDER_LIMIT_EXCEEDED § 23(2)';
const setLimit = (user, maxQuantity, terms) =>
  floor.send(user, 'setOrderLimit', {
    member: alpha,
    productGroup: 'ENERGY',
    tradingType: 'ORDER_BOOK',
    maxQuantity,
    ...terms,
  });
const setException = (maxQuantity, terms, user = risk) =>
  floor.send(user, 'setOrderLimitException', {
    user: alpha,
    product: 'POWER',
    tradingType: 'ORDER_BOOK',
    maxQuantity,
    ...terms,
  });

/** The largest order that is taken, up to 20. */
function largest(market = apr, user = alpha) {
  const sizes = Array.from({ length: 20 }, (_, index) => 20 - index);
  return sizes.find((size) => market.buy(user, size, '1').refusal !== EXCEEDED && floor.last.accepted()) ?? 0;
}

test.each([
  [null, null, null, null, 20],
  [5, 8, 9, null, 5],
  [8, 5, 9, null, 5],
  [9, 8, 5, null, 5],
  [null, 0, null, null, 0],
  [null, null, 5, 8, 8],
  [null, null, 8, 5, 5],
  [7, null, 5, 8, 7],
  [null, 6, 5, 8, 6],
])(
  '§ 23(2) exchange %s, clearing member %s, member %s and exception %s allow %i',
  (exchange, clearing, own, exception, most) => {
    setLimit(operator, exchange);
    setLimit(clearer, clearing);
    setLimit(risk, own);
    setException(exception);
    floor.restart();
    expect(largest()).toBe(most);
  },
);

test('§ 23(1) a limit holds for its member, product group and trading type alone', () => {
  setLimit(operator, 5);
  setLimit(operator, 1, { tradingType: 'REGISTRATION' });
  const [gas, eua] = [floor.define('GAS'), floor.define('EUA', { group: 'EMISSIONS' })].map((id) =>
    floor.list(`${id}-DEC`, id),
  );
  expect([largest(), largest(gas), largest(eua), largest(apr, beta)]).toEqual([5, 5, 20, 20]);
});

test("§ 23(2) the exchange's limit for all members binds each, until it is removed", () => {
  setLimit(operator, 5, { member: null });
  expect([largest(), largest(apr, beta)]).toEqual([5, 5]);
  setLimit(operator, null, { member: null });
  expect(largest()).toBe(20);
});

test("§ 23(2) the exchange's limit for time spreads replaces its general one there, and nobody else's", () => {
  const ratioSpread = floor.combine({ APR: 1, JUN: -2 });
  setLimit(operator, 5);
  expect(largest(spread)).toBe(5);
  setLimit(operator, 12, { timeSpreads: true });
  expect([largest(spread), largest(), largest(ratioSpread)]).toEqual([12, 5, 2]);
  setLimit(clearer, 9);
  expect(largest(spread)).toBe(9);
});

test("§ 23(1) a user group's limit binds its users, beside the member's general one", () => {
  const junior = floor.addUser('junior', 'TRADER', alpha);
  floor.send(risk, 'setUserGroup', { user: junior, userGroup: 'juniors' });
  setLimit(risk, 3, { userGroup: 'juniors' });
  floor.restart();
  expect([largest(apr, junior), largest()]).toEqual([3, 20]);
  setLimit(risk, 2);
  expect(largest(apr, junior)).toBe(2);
});

test('§ 23(2) an exception is for one trader and one product', () => {
  setLimit(risk, 5);
  setException(8);
  const gas = floor.list('TTF', floor.define('GAS'));
  expect([largest(), largest(gas), largest(apr, floor.addUser('colleague', 'TRADER', alpha))]).toEqual([8, 5, 5]);
});

test('§ 23(1) the exchange determines the number of exceptions; one can be changed, or removed to make room', () => {
  floor.supervise('setMaxLimitExceptions', { member: alpha, count: 1 });
  floor.restart();
  const second = { user: floor.addUser('colleague', 'TRADER', alpha) };
  const replies = [
    setException(8),
    setException(8, second),
    setException(9),
    setException(null),
    setException(8, second),
  ];
  expect(replies.map(({ refusal }) => refusal)).toEqual([null, 'NOT_PERMITTED § 23(2)', null, null, null]);
});

test.each([
  ["another member's limit", () => setLimit(floor.riskOf(beta), 5), 'NOT_PERMITTED § 23(3)'],
  [
    "a clearing member's limit for time spreads",
    () => setLimit(clearer, 5, { timeSpreads: true }),
    'NOT_PERMITTED § 23(2)',
  ],
  [
    "a clearing member's limit for a user group",
    () => setLimit(clearer, 5, { userGroup: 'desk' }),
    'NOT_PERMITTED § 23(2)',
  ],
  ['a limit for an unknown product group', () => setLimit(risk, 5, { productGroup: 'METALS' }), 'NOT_FOUND'],
  ['a negative limit', () => setLimit(risk, -1), 'INVALID_QUANTITY'],
  ["a clearing member's exception", () => setException(5, {}, clearer), 'NOT_FOUND'],
  [
    "a group for another member's user",
    () => floor.send(risk, 'setUserGroup', { user: beta, userGroup: 'desk' }),
    'NOT_FOUND',
  ],
])('§ 23(2) %s is refused', (_, set, refusal) => {
  expect(set().refusal).toBe(refusal);
});

test('§ 23(1) the limit binds every kind of entry', () => {
  const placed = apr.buy(alpha, 5, '70');
  setLimit(risk, 5);
  const replies = [
    apr.buy(alpha, 6, null, MARKET),
    apr.buy(alpha, 6, null, stopAt('90')),
    apr.quote(alpha, '5@79 6@81'),
    apr.buy(operator, 6, '70', { onBehalfOf: alpha }),
    apr.modify(placed, { quantity: 6 }),
  ];
  expect(replies.map(({ refusal }) => refusal)).toEqual(Array(5).fill(EXCEEDED));
});

test('§ 23(2) under a lowered limit an order stays and may shrink, but not move', () => {
  const placed = apr.buy(alpha, 9, '70');
  setLimit(risk, 5);
  expect([apr.modify(placed, { quantity: 8 }).refusal, apr.modify(placed, { price: '71' }).refusal]).toEqual([
    null,
    EXCEEDED,
  ]);
});

describe('§ 24(1) pre-trade controls', () => {
  const amend = (terms) => floor.supervise('amendProduct', { product: 'POWER', ...terms }).accepted();
  const OUTSIDE = 'PRICE_OUT_OF_RANGE § 24(1)';
  const TOO_DEAR = 'ORDER_LIMIT_EXCEEDED § 24(1)';

  test.each([
    ['APR', null, ['74.99', '75', '85', '85.01']],
    ['APR', '84', ['78.99', '79', '89', '89.01']],
    ['APR/MAY', null, ['-8.01', '-8', '12', '12.01']],
  ])('with a band of 5, %s after a trade at %s takes the middle two of %j', (id, last, prices) => {
    amend({ priceBand: '5' });
    if (last) apr.trade(beta, 1, last, beta);
    expect(prices.map((price) => floor.market(id).buy(alpha, 1, price).refusal)).toEqual([
      OUTSIDE,
      null,
      null,
      OUTSIDE,
    ]);
  });

  test('the band binds changes and quotes, but no contract without a reference price', () => {
    amend({ priceBand: '5' });
    const replies = [
      apr.modify(apr.buy(alpha, 1, '80'), { price: '86' }),
      apr.quote(alpha, '1@79 1@86'),
      floor.list('NEW', 'POWER').buy(alpha, 1, '999'),
    ];
    expect(replies.map(({ refusal }) => refusal)).toEqual([OUTSIDE, OUTSIDE, null]);
  });

  test.each([
    ['its limit', 'APR', 8, '100', {}],
    ['the size of a negative limit', 'APR', 8, '-100', {}],
    ['the reference price, without a limit', 'APR', 10, null, MARKET],
    ['its stop', 'APR', 8, null, stopAt('100')],
    ['its stop, if that is above its limit', 'APR', 8, '1', orStopAt('100')],
    ['the reference price of each leg', 'APR/MAY', 10, '2', {}],
  ])('an order is valued at %s', (_, id, most, price, terms) => {
    amend({ maxOrderValue: '800', negativePrices: true });
    expect([most, most + 1].map((size) => floor.market(id).buy(alpha, size, price, terms).refusal)).toEqual([
      null,
      TOO_DEAR,
    ]);
  });

  test('the value takes in the contract volume', () => {
    amend({ maxOrderValue: '74300' });
    const march = floor.list('MAR', 'POWER', { contractVolume: '743' });
    expect(['100', '100.01'].map((price) => march.buy(alpha, 1, price).refusal)).toEqual([null, TOO_DEAR]);
  });
});
