import { alpha, beta, gamma, openMarket } from '../../support/floor.js';

const FLAT = { long: 0, short: 0, premium: '0' };

test.each([
  ['P1', 'buy 5 OPEN, sell 3 OPEN', 5, 3],
  ['P2', 'buy 5 OPEN, sell 3 OPEN', 5, 3],
  ['A1', 'buy 5 OPEN, sell 3 OPEN', 5, 3],
  ['P1', 'buy 5 OPEN, sell 3 CLOSE', 2, 0],
  ['P1', 'sell 5 OPEN, buy 5 CLOSE', 0, 0],
  ['P1', 'buy 5 OPEN, sell 8 CLOSE', 0, 3],
  ['P1', 'sell 5 OPEN, buy 4 OPEN, buy 8 CLOSE', 7, 0],
  ['P1', 'buy 5 CLOSE', 5, 0],
  ['M1', 'buy 5, sell 3', 2, 0],
  ['M2', 'buy 5, sell 8', 0, 3],
  ['M1', 'sell 5 OPEN, buy 3 OPEN', 0, 2],
])('§ 43(1), (3) on %s, %s leaves %i long and %i short', (account, steps, long, short) => {
  const market = openMarket();
  for (const [side, quantity, openClose] of steps.split(', ').map((step) => step.split(' '))) {
    const [buyer, seller] = side === 'buy' ? [alpha, beta] : [beta, alpha];
    market.trade(buyer, Number(quantity), '80', seller, { [side]: { account, openClose } });
    market.floor.restart();
  }
  expect(market.position(alpha, account)).toEqual({ long, short, premium: '0' });
});

test('§ 25(7) positions follow what is matched, not what is ordered', () => {
  const market = openMarket();
  market.sell(beta, 9, '80');
  expect(market.floor.rows('positions')).toEqual([]);
  market.buy(alpha, 4, '80');
  expect([market.position(alpha), market.position(beta)]).toMatchObject([{ long: 4 }, { short: 4 }]);
});

test('§ 43(2) accounts and contracts are kept apart', () => {
  const market = openMarket();
  const may = market.floor.list('MAY', 'POWER');
  market.trade(alpha, 5, '80', beta);
  market.trade(beta, 2, '80', alpha, { sell: { account: 'A1', openClose: 'CLOSE' } });
  may.trade(beta, 1, '80', alpha, { sell: { openClose: 'CLOSE' } });
  expect([market.position(alpha), market.position(alpha, 'A1'), may.position(alpha)]).toMatchObject([
    { long: 5, short: 0 },
    { long: 0, short: 2 },
    { long: 0, short: 1 },
  ]);
});

test.each([
  ['P1', { ...FLAT, long: 5, short: 5 }],
  ['M1', FLAT],
])('§ 43(1) both sides of a trade with oneself are booked on %s', (account, position) => {
  const market = openMarket();
  market.trade(alpha, 5, '80', alpha, { buy: { account }, sell: { account } });
  expect(market.position(alpha, account)).toEqual(position);
});

test('§ 25(7) a spot trade needs no open or close, and makes no position', () => {
  const market = openMarket({ product: { commodity: 'EMISSIONS', kind: 'SPOT' } });
  const { fills } = market.trade(alpha, 5, '70', beta, { buy: { openClose: null } });
  expect(fills).toMatchObject([{ openClose: null }, { openClose: null }]);
  expect(market.floor.rows('positions')).toEqual([]);
});

describe('§ 43(1) the premium account', () => {
  const listCall = (contractVolume) =>
    openMarket({ instrument: { contractVolume } }).floor.listCall({}, { tickSize: '0.001' });

  test.each([
    [3, '2.345', '743', '5227.005'],
    [3, '0.1', '1', '0.3'],
    [9_999_999, '9999999.999', '1000.000001', '99999990089999990.990000001'],
  ])('books %i @ %s with a contract volume of %s as exactly %s', (quantity, price, contractVolume, premium) => {
    const call = listCall(contractVolume);
    call.trade(alpha, quantity, price, beta);
    expect([call.position(alpha).premium, call.position(beta).premium]).toEqual([`-${premium}`, premium]);
  });

  test('adds up for each position account, and outlasts the position', () => {
    const call = listCall('1000');
    call.trade(alpha, 2, '1.5', beta);
    call.trade(alpha, 1, '0', beta, { buy: { account: 'P2' } });
    call.trade(gamma, 2, '2', alpha, { sell: { openClose: 'CLOSE' } });
    expect(call.position(alpha)).toEqual({ ...FLAT, premium: '1000' });
    expect(call.position(alpha, 'P2')).toEqual({ ...FLAT, long: 1 });
  });
});
