import { alpha, beta, HOURS, openFloor, openMarket, productInput } from '../../support/floor.js';
import { agent, broker, openDesk } from '../support/desk.js';
import { limitGas, openHub } from '../support/gas.js';
import { CORRIDORS, measure, PERIODS, WITH_AUCTIONS } from '../support/older.js';

const define = (terms) => openFloor().supervise('defineProduct', productInput('X', terms));

test.each([
  ['CONTINUOUS', 'POWER FUTURE', 'R0072A R0067A R2013 R0028A'],
  ['CONTINUOUS', 'EMISSIONS SPOT', 'R0072A R0067A'],
  ['CONTINUOUS', 'NATURAL_GAS SPOT', ''],
  ['CLICK_TO_TRADE', 'NATURAL_GAS SPOT', 'R0072A R0067A R2013'],
  ['CLICK_TO_TRADE', 'POWER FUTURE', 'R2013'],
  ['CLICK_TO_TRADE', 'POWER OPTION', ''],
  ['CONTINUOUS_LIMIT_ONLY', 'NATURAL_GAS SPOT', 'R2013 R0028A'],
  ['CONTINUOUS_LIMIT_ONLY', 'EMISSIONS SPOT', 'R2013'],
  ['CONTINUOUS_WITH_AUCTIONS', 'EMISSIONS SPOT', 'R0028A'],
  ['CONTINUOUS_WITH_AUCTIONS', 'EMISSIONS FUTURE', ''],
])('§ 3(1) %s in %s exists under [%s]', (marketModel, nature, releases) => {
  const [commodity, kind] = nature.split(' ');
  const all = ['R0072A', 'R0067A', 'R2013', 'R0028A'];
  expect(all.map((release) => define({ release, marketModel, commodity, kind }).refusal)).toEqual(
    all.map((release) => (releases.includes(release) ? null : 'INVALID_INPUT § 3(1)')),
  );
});

test.each([
  [{ hours: PERIODS }, 'INVALID_INPUT'],
  [{ release: 'R0028A', hours: WITH_AUCTIONS.hours }, 'INVALID_INPUT'],
  [{ release: 'R0028A', priceCorridors: CORRIDORS }, 'INVALID_INPUT'],
  [{ release: 'R0028A', minimumPeakQuantity: 5 }, 'INVALID_INPUT'],
  [{ release: 'R2013', volumeAuctionSeconds: 60, registrationPriceRange: '5' }, 'INVALID_INPUT 0067a § 28h'],
  [{ ...WITH_AUCTIONS, hours: null }, 'INVALID_INPUT 0028a § 24(3)'],
  [{ ...WITH_AUCTIONS, hours: { ...HOURS, intradayCall: '12:00' } }, 'INVALID_INPUT 0028a § 24(2)'],
  [{ ...WITH_AUCTIONS, priceCorridors: { ...CORRIDORS, widenedPercent: '9' } }, 'INVALID_INPUT 0028a § 26(2)'],
])('§ 3(1) no product is defined with terms that its market does not have: %j', (terms, refusal) => {
  expect(define(terms).refusal).toBe(refusal);
});

test('0028a § 28 no other market has a second reference price to set', () => {
  const { instrument } = measure(openMarket(), 'setReferencePrice', { price: '80' }).accepted();
  expect(instrument.secondReferencePrice).toBeNull();
});

test('0028a § 22(2) orders in gas spot end with the day', () => {
  const { floor, ttf } = openHub({ TTF: { release: 'R0028A', marketModel: 'CONTINUOUS_LIMIT_ONLY' } });
  expect(ttf.buy(alpha, 1, '30', { validity: 'GOOD_TILL_CANCELLED' }).refusal).toBe(
    'ORDER_TYPE_NOT_ALLOWED 0028a § 20',
  );
  const placed = ttf.enter(alpha, 'B 1@30');
  floor.moveTo('2026-03-03 00:00');
  expect([ttf.order(placed).status, ttf.phase]).toEqual(['EXPIRED', 'TRADING']);
});

test.each([
  ['R0067A', 'NATURAL_GAS', 'TRADING_BROKER', 'NOT_PERMITTED 0067a § 28e(3)'],
  ['R0067A', 'NATURAL_GAS', 'NON_TRADING_BROKER', null],
  ['R0067A', 'POWER', 'TRADING_BROKER', null],
  ['R0072A', 'NATURAL_GAS', 'TRADING_BROKER', null],
])('0067a § 28e(3) under %s, a future in %s from a %s is refused with %s', (release, commodity, role, refusal) => {
  const desk = openDesk({ product: { release, commodity } });
  expect(
    desk.enter(role === 'TRADING_BROKER' ? broker : agent, role === 'TRADING_BROKER' ? 'GIVE_UP' : 'DIRECT').refusal,
  ).toBe(refusal);
});

test.each([
  ['R0067A', null],
  ['R0072A', 'CASH_LIMIT_EXCEEDED § 32(2)'],
])(
  '0067a § 32(2) limits buy orders alone: under %s a sale at a negative price is refused with %s',
  (release, refusal) => {
    const { floor, ttf } = openHub({ TTF: { release } });
    limitGas(floor, alpha, '720');
    expect(ttf.sell(alpha, 2, '-30').refusal).toBe(refusal);
  },
);

test('0067a § 32(1) sales offset purchases, but not beyond the limit that was given', () => {
  const { floor, ttf } = openHub({ TTF: { release: 'R0067A' } });
  limitGas(floor, alpha, '720');
  const TAKE = { buy: { condition: 'FILL_OR_KILL' } };
  ttf.trade(alpha, 1, '30', beta, TAKE);
  ttf.trade(beta, 5, '30', alpha, TAKE);
  expect([2, 1].map((quantity) => ttf.buy(alpha, quantity, '30').refusal)).toEqual([
    'CASH_LIMIT_EXCEEDED 0067a § 32(2)',
    null,
  ]);
});
