import { formatPrice } from '../../../src/exchange/values/price.ts';
import { alpha, beta, gamma, openMarket } from '../../support/floor.js';

const ANY_PRICE = { product: { tickSize: '0.000001', negativePrices: true } };

test.each([
  ['80', '80'],
  ['80.10', '80.1'],
  ['0080.5000000000', '80.5'],
  ['100', '100'],
  ['0', '0'],
  ['-0.00', '0'],
  ['0.000001', '0.000001'],
  ['-0.05', '-0.05'],
  ['1.005', '1.005'],
  ['9999999.999999', '9999999.999999'],
  ['-9999999.999999', '-9999999.999999'],
])('§ 18(3) the limit %s is exactly %s', (text, price) => {
  expect(formatPrice(openMarket(ANY_PRICE).buy(alpha, 1, text).order.price)).toBe(price);
});

test.each(['', ' 80', '80\n', '80,5', '80.', '.5', '+80', '--1', '1e2', '0x10', 'NaN', '٨٠', '10000000', '0.0000001'])(
  '§ 24(1) %j is no price',
  (text) => {
    expect(openMarket(ANY_PRICE).buy(alpha, 1, text).refusal).toBe('INVALID_PRICE');
  },
);

test.each([
  ['0.01', '80.07', null],
  ['0.01', '80.005', 'INVALID_PRICE § 24(1)'],
  ['0.1', '0.3', null],
  ['0.025', '30.075', null],
  ['0.025', '30.07', 'INVALID_PRICE § 24(1)'],
  ['0.025', '-30.075', null],
  ['0.025', '-30.07', 'INVALID_PRICE § 24(1)'],
  ['5', '12', 'INVALID_PRICE § 24(1)'],
])('§ 24(1) with a tick of %s, the limit %s', (tickSize, price, refusal) => {
  const market = openMarket({ product: { tickSize, negativePrices: true } });
  expect(market.buy(alpha, 1, price).refusal).toBe(refusal);
  expect(market.modify(market.buy(alpha, 1, '100'), { price }).refusal).toBe(refusal);
});

test('§ 18(3) a negative limit needs a product that allows it, and zero does not', () => {
  const market = openMarket();
  expect(market.buy(alpha, 1, '-0.01').refusal).toBe('INVALID_PRICE § 18(3)');
  expect(market.modify(market.sell(alpha, 1, '1'), { price: '-0.01' }).refusal).toBe('INVALID_PRICE § 18(3)');
  expect(market.trade(beta, 1, '0', gamma).trades).toEqual(['beta buys 1 @ 0 from gamma']);
});

test('§ 25(2) negative prices and zero rank like any other', () => {
  const market = openMarket(ANY_PRICE);
  for (const price of ['0', '-2', '1', '-10']) market.sell(alpha, 1, price);
  expect(market.buy(beta, 4, '0').trades).toEqual([
    'beta buys 1 @ -10 from alpha',
    'beta buys 1 @ -2 from alpha',
    'beta buys 1 @ 0 from alpha',
  ]);
  expect(market.sell(gamma, 1, '-5').trades).toEqual(['beta buys 1 @ 0 from gamma']);
});
