import {
  alpha,
  at,
  beta,
  GOOD_TILL_CANCELLED,
  goodTill,
  HOURS,
  openMarket,
  productInput,
} from '../../support/floor.js';

let market;
let floor;
beforeEach(() => {
  market = openMarket({ instrument: { expiresAt: at('2026-03-31 12:00') } });
  floor = market.floor;
});
const amend = (changes) => floor.supervise('amendProduct', { product: 'POWER', ...changes });
const amendHours = (hours) => amend({ hours: hours && { ...HOURS, ...hours } }).accepted();

test('§ 3(1) a product follows the newest release, in lots of one and without negative prices, unless it says otherwise', () => {
  const { product } = floor.supervise('defineProduct', productInput('EUA', { hours: undefined }));
  expect(product).toMatchObject({ release: 'R0072A', lotSize: 1, negativePrices: false, hours: null });
});

test.each([{ id: 'POWER' }, { id: 'two words' }, { group: '' }])('§ 3(1) no product is defined with %j', (terms) => {
  expect(floor.supervise('defineProduct', productInput('EUA', terms)).refusal).toBe('INVALID_INPUT');
});

test.each([
  ['§ 3 a blank name', { name: ' ' }, 'INVALID_INPUT'],
  ['§ 3 a tick of zero', { tickSize: '0' }, 'INVALID_INPUT'],
  ['§ 3 a negative tick', { tickSize: '-0.01' }, 'INVALID_INPUT'],
  ['§ 3 a tick finer than a price', { tickSize: '0.0000001' }, 'INVALID_PRICE'],
  ['§ 3 a lot of zero', { lotSize: 0 }, 'INVALID_INPUT'],
  ['§ 3 a lot larger than any order', { lotSize: 10_000_001 }, 'INVALID_INPUT'],
  ['§ 19(1) pre-trading after trading', { hours: { ...HOURS, preTrading: '08:01' } }, 'INVALID_INPUT § 19(1)'],
  ['§ 19(1) trading without a length', { hours: { ...HOURS, postTrading: '08:00' } }, 'INVALID_INPUT § 19(1)'],
  ['§ 19(1) closing before post-trading', { hours: { ...HOURS, closed: '17:59' } }, 'INVALID_INPUT § 19(1)'],
])('%s is refused, on admission and on amendment', (_, terms, refusal) => {
  expect(floor.supervise('defineProduct', productInput('EUA', terms)).refusal).toBe(refusal);
  expect(amend(terms).refusal).toBe(refusal);
});

describe('§ 3(4)', () => {
  test.each([{ tickSize: '0.05' }, { lotSize: 5 }, { negativePrices: true }])(
    '%j waits until no order and no position is affected',
    (change) => {
      market.sell(alpha, 1, '80');
      expect(amend(change).refusal).toBe('NOT_PERMITTED § 3(4)');
      market.buy(beta, 1, '80');
      floor.restart();
      expect(amend(change).refusal).toBe('NOT_PERMITTED § 3(4)');
      market.trade(alpha, 1, '80', beta, { buy: { openClose: 'CLOSE' }, sell: { openClose: 'CLOSE' } });
      expect(amend(change).refusal).toBeNull();
    },
  );

  test('positions in an expired contract or another product are not affected', () => {
    market.trade(alpha, 1, '80', beta);
    floor.list('EUA-DEC', floor.define('EUA')).trade(alpha, 1, '70', beta);
    const command = { kind: 'amendProduct', userId: 'operator', input: { product: 'POWER', lotSize: 5 } };
    expect(floor.turn([command], at('2026-03-31 12:00'))[0].refusal).toBeNull();
  });

  test('new terms bind the contracts that are listed already', () => {
    amend({ tickSize: '0.05' });
    expect(market.buy(alpha, 1, '80.01').refusal).toBe('INVALID_PRICE § 24(1)');
  });

  test('a new name affects nobody, and all else stays', () => {
    market.trade(alpha, 1, '80', beta);
    const [before] = floor.rows('products');
    expect(amend({ name: 'German Power', tickSize: '0.010' }).product).toEqual({ ...before, name: 'German Power' });
  });

  test('an unknown product cannot be amended', () => {
    expect(amend({ product: 'COAL', name: 'Coal' }).refusal).toBe('NOT_FOUND');
  });
});

describe('§ 2(2) new trading hours', () => {
  test.each(['12:00', '18:20'])('end the day at %s', (postTrading) => {
    const placed = market.buy(alpha, 1, '80');
    amendHours({ postTrading });
    floor.moveTo('23:00');
    expect(market.order(placed).closedAt).toBe(at(`2026-03-02 ${postTrading}`));
  });

  test('that are over already end the trading phase and its day orders at once', () => {
    market.buy(alpha, 1, '80');
    market.buy(alpha, 2, '80', GOOD_TILL_CANCELLED);
    amendHours({ postTrading: '09:00' });
    expect([market.phase, market.bids]).toEqual(['POST_TRADING', ['2 @ 80']]);
  });

  test.each([
    ['that have begun already', { trading: '07:40' }],
    ['around the clock', null],
  ])('%s open trading with an auction', (_, hours) => {
    floor.moveTo('2026-03-03 07:45');
    market.trade(alpha, 1, '80', beta);
    expect(amendHours(hours).trades).toEqual(['alpha buys 1 @ 80 from beta']);
    expect(market.phase).toBe('TRADING');
  });

  test('that resume trading later today leave an order that is good till today', () => {
    market.buy(alpha, 1, '80', goodTill('2026-03-02'));
    amendHours({ trading: '11:00' });
    floor.moveTo('11:00');
    expect(market.bids).toEqual(['1 @ 80']);
  });

  test('that are over already end an order that is good till today, from pre-trading too', () => {
    floor.moveTo('2026-03-03 07:45');
    const placed = market.buy(alpha, 1, '80', goodTill('2026-03-03'));
    amendHours({ preTrading: '05:00', trading: '06:00', postTrading: '07:00' });
    expect(market.order(placed).status).toBe('EXPIRED');
  });
});
