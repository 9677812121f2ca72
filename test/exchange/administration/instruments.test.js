import { formatPrice } from '../../../src/exchange/values/price.ts';
import { alpha, at, beta, openMarket, START } from '../../support/floor.js';

const EXPIRY = '2026-03-31 12:00';

let market;
let floor;
beforeEach(() => {
  market = openMarket({ instrument: { expiresAt: at(EXPIRY), contractVolume: '720', settlementPrice: '75' } });
  floor = market.floor;
});
const list = (terms) =>
  floor.supervise('listInstrument', { id: 'NEW', product: 'POWER', expiresAt: at(EXPIRY), ...terms });

describe('§ 3(2) contract volume', () => {
  const deliver = (loadProfile, firstDay, lastDay, terms) =>
    list({ product: floor.define('LOAD', { loadProfile }), delivery: { firstDay, lastDay }, ...terms });

  test.each([
    ['BASE', '2026-01-01', '2026-01-31', '744'],
    ['BASE', '2026-03-01', '2026-03-31', '743'],
    ['BASE', '2026-10-01', '2026-10-31', '745'],
    ['BASE', '2028-02-01', '2028-02-29', '696'],
    ['BASE', '2027-01-01', '2027-03-31', '2159'],
    ['BASE', '2026-10-01', '2026-12-31', '2209'],
    ['BASE', '2027-01-01', '2027-12-31', '8760'],
    ['BASE', '2028-01-01', '2028-12-31', '8784'],
    ['BASE', '2026-03-28', '2026-03-28', '24'],
    ['BASE', '2026-03-29', '2026-03-29', '23'],
    ['BASE', '2026-10-25', '2026-10-25', '25'],
    ['PEAK', '2026-03-01', '2026-03-31', '264'],
    ['PEAK', '2026-12-01', '2026-12-31', '276'],
    ['PEAK', '2026-04-03', '2026-04-03', '12'],
    ['PEAK', '2027-01-01', '2027-12-31', '3132'],
    ['GAS_DAY', '2026-03-28', '2026-03-28', '23'],
    ['GAS_DAY', '2026-03-29', '2026-03-29', '24'],
    ['GAS_DAY', '2026-10-24', '2026-10-24', '25'],
    ['GAS_DAY', '2026-10-25', '2026-10-25', '24'],
    ['GAS_DAY', '2026-10-01', '2026-10-31', '745'],
    ['GAS_DAY', '2026-10-01', '2027-03-31', '4368'],
  ])('%s from %s to %s is %s hours', (profile, firstDay, lastDay, hours) => {
    expect(deliver(profile, firstDay, lastDay).instrument.contractVolume).toBe(hours);
  });

  test('a volume that is given goes before the hours', () => {
    expect(deliver('BASE', '2026-04-01', '2026-04-30', { contractVolume: '0.50' }).instrument.contractVolume).toBe(
      '0.5',
    );
  });

  test.each([
    ['PEAK', '2026-03-07', '2026-03-08'],
    ['BASE', '2026-04-02', '2026-04-01'],
    ['BASE', '2026-01-01', '2036-12-31'],
    [null, '2026-04-01', '2026-04-30'],
  ])('%s from %s to %s has none', (profile, firstDay, lastDay) => {
    expect(deliver(profile, firstDay, lastDay).refusal).toBe('INVALID_INPUT');
  });

  test('§ 25(6) a trade records it', () => {
    market.trade(alpha, 1, '80', beta);
    expect(floor.rows('trades')).toMatchObject([{ contractVolume: '720' }]);
  });
});

describe('§ 3(2) listing', () => {
  test.each([
    ['an id that is taken', { id: 'APR' }, 'INVALID_INPUT'],
    ['a malformed id', { id: 'A\0' }, 'INVALID_INPUT'],
    ['an unknown product', { product: 'COAL' }, 'NOT_FOUND'],
    ['an expiry that has come', { expiresAt: at(START) }, 'INVALID_INPUT'],
    ['no volume', { contractVolume: null }, 'INVALID_INPUT'],
    ['a volume of zero', { contractVolume: '0' }, 'INVALID_INPUT'],
    ['a negative volume', { contractVolume: '-1' }, 'INVALID_INPUT'],
    ['a volume that is too large', { contractVolume: '10000000' }, 'INVALID_INPUT'],
    ['a malformed settlement price', { settlementPrice: 'high' }, 'INVALID_PRICE'],
    ['a strike on a future', { option: { type: 'PUT', strike: '80', underlying: 'APR' } }, 'INVALID_INPUT'],
  ])('is refused with %s', (_, terms, refusal) => {
    expect(list({ contractVolume: '1', ...terms }).refusal).toBe(refusal);
  });

  test('cannot reuse the id of an expired contract', () => {
    floor.moveTo(EXPIRY);
    floor.restart();
    expect(list({ id: 'APR', expiresAt: at('2027-03-31 12:00'), contractVolume: '1' }).refusal).toBe('INVALID_INPUT');
  });
});

describe('§ 20(2) an option series', () => {
  beforeEach(() => {
    floor.define('OPTIONS', { kind: 'OPTION' });
  });
  const listSeries = (series, terms) =>
    list({ product: 'OPTIONS', option: { type: 'PUT', strike: '80', underlying: 'APR', ...series }, ...terms });

  test('has a type, an exercise price and the volume of its underlying', () => {
    const { instrument } = listSeries();
    expect(instrument).toMatchObject({ optionType: 'PUT', underlyingId: 'APR', contractVolume: '720' });
    expect(formatPrice(instrument.strike)).toBe('80');
  });

  test.each([
    ['without type and exercise price', {}, { option: null }, 'INVALID_INPUT § 20(2)'],
    ['with a malformed exercise price', { strike: 'high' }, {}, 'INVALID_PRICE'],
    ['on an unknown underlying', { underlying: 'JUN' }, {}, 'NOT_FOUND'],
    ['on another option', { underlying: 'FIRST' }, {}, 'INVALID_INPUT'],
    ['that outlives its underlying', {}, { expiresAt: at(EXPIRY) + 1 }, 'INVALID_INPUT'],
  ])('is refused %s', (_, series, terms, refusal) => {
    listSeries({}, { id: 'FIRST' }).accepted();
    expect(listSeries(series, terms).refusal).toBe(refusal);
  });
});

describe('settlement prices', () => {
  const settle = (price, date, instrument = 'APR') =>
    floor.supervise('setSettlementPrice', { instrument, price, date });
  const current = () => `${market.instrument.settlementDate} ${formatPrice(market.instrument.settlementPrice)}`;
  const history = () => floor.rows('settlementPrices').map(({ date, price }) => `${date} ${formatPrice(price)}`);

  test.each(['80.123456', '0', '-3.5'])("%s becomes today's price, and no last price", (price) => {
    settle(price);
    expect([current(), market.instrument.lastPrice]).toEqual([`2026-03-02 ${price}`, null]);
  });

  test('each day has one, and correcting an earlier day leaves the current price alone', () => {
    settle('80');
    floor.moveTo('2026-03-03 19:00');
    settle('81');
    settle('82');
    floor.restart();
    settle('79', '2026-03-02');
    expect([current(), history()]).toEqual(['2026-03-03 82', ['2026-03-02 79', '2026-03-03 82']]);
  });

  test('the final one can be set after expiry, and does not revive the contract', () => {
    floor.moveTo('2026-04-01 10:00');
    settle('83', '2026-03-31');
    expect(current()).toBe('2026-03-31 83');
    expect(market.buy(alpha, 1, '80').refusal).toBe('WRONG_PHASE § 24(4)');
  });

  test('none is set for a day to come, an unknown contract or a malformed price', () => {
    const replies = [settle('80', '2026-03-03'), settle('80', null, 'JUN'), settle('high')];
    expect(replies.map(({ refusal }) => refusal)).toEqual(['INVALID_INPUT', 'NOT_FOUND', 'INVALID_PRICE']);
  });
});
