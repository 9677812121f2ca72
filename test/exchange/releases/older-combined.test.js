import { alpha, bank, beta, delta, gamma, openCurve, productInput } from '../../support/floor.js';
import { PERIODS } from '../support/older.js';

const MATCHED = { release: 'R2013', hours: PERIODS };
const AGGRESSED = { release: 'R2013', marketModel: 'CLICK_TO_TRADE' };
const BOOKING = { account: 'P1', openClose: 'OPEN' };

function takeAsk(user, market, price, quantity) {
  const [{ id: entry }] = market.book.asks.entries;
  return market.floor.send(user, 'aggressOrder', { entry, price, quantity, ...BOOKING });
}

describe('implied orders', () => {
  function implyAsk(product) {
    const curve = openCurve({ product });
    curve.may.enter(beta, 'S 3@78');
    curve.spread.enter(gamma, 'S 3@2');
    expect(curve.apr.implied).toEqual([null, '3 @ 80']);
    return curve;
  }

  test('2013 § 33(1) one that is shown cannot be aggressed', () => {
    expect(takeAsk(alpha, implyAsk(AGGRESSED).apr, '80', 3).refusal).toBe('NOT_PERMITTED 2013 § 33');
  });

  test('2013 § 33(1), § 38(2) nor matched: it is the combined order that takes an order once that rests', () => {
    const { apr } = implyAsk(MATCHED);
    expect(apr.buy(alpha, 3, '81', { condition: 'IMMEDIATE_OR_CANCEL' }).legs).toEqual([]);
    expect(apr.enter(alpha, 'B 3@81').legs.toSorted()).toEqual([
      'APR: alpha buys 3 @ 81 from gamma',
      'MAY: gamma buys 3 @ 78 from beta',
    ]);
  });
});

describe('more than two parts', () => {
  const RATIOS = { APR: 1, MAY: 1, C: -1, D: -1 };
  function fourBooks(product) {
    const { floor, apr, may } = openCurve({ product });
    const other = floor.define('OTHER', product);
    apr.enter(beta, 'S 2@80');
    may.enter(beta, 'S 2@78');
    for (const id of ['C', 'D']) floor.list(id, other, { settlementPrice: '70' }).enter(gamma, 'B 2@70');
    return floor;
  }

  test('2013 § 33(1), § 38(2) four legs trade with their books at once', () => {
    expect(fourBooks(MATCHED).combine(RATIOS).enter(alpha, 'B 2@18').legs).toHaveLength(4);
    expect(takeAsk(alpha, fourBooks(AGGRESSED).combine(RATIOS), '18', 2).legs).toHaveLength(4);
  });

  test.each([
    ['0028a § 42', { ...MATCHED, release: 'R0028A' }, RATIOS],
    ['2013 § 38', MATCHED, { APR: 1, MAY: -2, C: 1 }],
  ])('%s has no such future: %j %j', (rule, product, ratios) => {
    const legs = Object.entries(ratios).map(([instrument, ratio]) => ({ instrument, ratio }));
    expect(fourBooks(product).supervise('listCombination', { id: 'X', legs }).refusal).toBe(`INVALID_INPUT ${rule}`);
  });
});

test("2013 § 34, § 33(6) an aggressed future takes quotes, which may pass their own old side but nobody's order", () => {
  const { floor, apr } = openCurve({ product: AGGRESSED });
  const quote = (bid, ask) => {
    const sides = { bid: { price: bid, quantity: 5 }, ask: { price: ask, quantity: 5 } };
    return floor.send(beta, 'enterQuote', { instrument: 'APR', ...sides, ...BOOKING }).refusal;
  };
  apr.enter(gamma, 'S 1@85');
  expect([quote('79', '80'), quote('81', '82'), quote('85', '86')]).toEqual([null, null, 'WOULD_CROSS § 30(1)']);
  expect(takeAsk(alpha, apr, '82', 2).trades).toEqual(['alpha buys 2 @ 82 from beta']);
});

test('0028a § 38(2)(a) an order limit can be for one product of a group', () => {
  const terms = { ...MATCHED, release: 'R0028A' };
  const { floor, apr } = openCurve({ product: terms });
  const peak = floor.list('PEAK', floor.define('PEAK', terms));
  floor.define('CURRENT');
  const limit = { member: alpha, productGroup: 'ENERGY', tradingType: 'ORDER_BOOK', maxQuantity: 1 };
  const set = (product) => floor.send(floor.riskOf(bank), 'setOrderLimit', { ...limit, product }).refusal;
  expect([set('PEAK'), set('CURRENT')]).toEqual([null, 'NOT_PERMITTED § 23(1)']);
  expect([peak, apr].map((market) => market.buy(alpha, 2, '80').rejection?.code)).toEqual([
    'ORDER_LIMIT_EXCEEDED',
    undefined,
  ]);
});

describe('a partner exchange', () => {
  let floor, apr, abroad, across;
  const admit = (member, terms) => floor.supervise('amendMember', { member, partnerExchanges: ['XPAR'], ...terms });
  beforeEach(() => {
    ({ floor, apr } = openCurve({ product: MATCHED }));
    abroad = floor.list('FR', floor.define('FR', { ...MATCHED, partnerExchange: 'XPAR' }), { settlementPrice: '78' });
    across = floor.combine({ APR: 1, FR: -1 });
    admit(alpha).accepted();
    admit(gamma, { partnerOnly: true }).accepted();
  });

  test('2013 § 33(1) each book is for its own members, and a combined order for those of both', () => {
    const mayTrade = (member) => [apr, abroad, across].map((market) => market.buy(member, 1, '1').refusal === null);
    expect([alpha, beta, gamma].map(mayTrade)).toEqual([
      [true, true, true],
      [true, false, false],
      [false, true, false],
    ]);
  });

  test('2013 § 33(1) both legs trade at once, and neither can be given up to a stranger to its exchange', () => {
    apr.enter(beta, 'S 1@80');
    abroad.enter(gamma, 'B 1@78');
    expect(across.enter(alpha, 'B 1@2').legs).toHaveLength(2);
    const fill = floor.rows('fills').find(({ memberId, instrumentId }) => memberId === alpha && instrumentId === 'FR');
    const { giveUp } = floor.send(alpha, 'giveUpTrade', { fill: String(fill.id), to: delta }).accepted();
    const takeUp = floor.send(delta, 'acceptGiveUp', { giveUp: String(giveUp.id), ...BOOKING });
    expect(takeUp.refusal).toBe('NOT_PERMITTED 2013 § 33(1)');
  });

  test('2013 § 33(1) an admission stays while an order rests on it', () => {
    across.enter(alpha, 'B 1@2');
    const refusals = [admit(alpha, { partnerExchanges: [] }), admit(alpha, { partnerOnly: true })];
    expect(refusals.map(({ refusal }) => refusal)).toEqual(Array(2).fill('NOT_PERMITTED 2013 § 33(1)'));
  });

  test("its products are of 2013, have a book, and carry a MIC that is not this exchange's", () => {
    const setMic = (value) => floor.supervise('setIdentifier', { scope: 'VENUE', scheme: 'MIC', value }).refusal;
    expect([setMic('XPAR'), setMic('XOWN')]).toEqual(['INVALID_INPUT', null]);
    const unfit = [
      { release: 'R0028A' },
      { registrationPriceRange: '5' },
      { partnerExchange: 'XOWN' },
      { partnerExchange: 'x' },
    ];
    for (const terms of unfit) {
      const input = productInput('UNFIT', { ...MATCHED, partnerExchange: 'XPAR', ...terms });
      expect(floor.supervise('defineProduct', input).rejection.code).toBe('INVALID_INPUT');
    }
  });
});
