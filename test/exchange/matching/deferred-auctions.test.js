import { alpha, beta, HOURS, openMarket } from '../../support/floor.js';
import { halt, measure, openSpot, PERIODS, resumeAt, stageOf, valid, WITH_AUCTIONS } from '../support/older.js';

const tape = ({ floor }) => floor.rows('trades').map(({ quantity, price }) => `${quantity}@${price / 1e6}`);
const amend = ({ floor }, terms) => floor.supervise('amendProduct', { product: 'POWER', ...terms }).accepted();
const amendHours = (market, hours) => amend(market, { hours: { ...WITH_AUCTIONS.hours, ...hours } });

function cross(market, validity) {
  market.sell(beta, 5, '100').accepted();
  return market.buy(alpha, 5, '100', valid(validity)).accepted();
}

describe('§ 14(1), 0028a § 27(1), (4), § 24(2) a halt', () => {
  test.each([
    ['OPENING_AUCTION_ONLY', '07:40', '08:10', '08:15', 'OPENING CALL', 'TRADING'],
    ['OPENING_AUCTION_ONLY', '07:40', '12:01', '12:10', 'INTRADAY CALL', 'TRADING'],
    ['OPENING_AUCTION_ONLY', '07:40', '18:05', '18:10', 'CLOSING CALL', 'POST_TRADING'],
    ['AUCTION_ONLY', '11:00', '13:00', '13:05', 'INTRADAY CALL', 'TRADING'],
    ['CLOSING_AUCTION_ONLY', '17:55', '17:58', '18:03', 'CLOSING CALL', 'POST_TRADING'],
    ['CLOSING_AUCTION_ONLY', '17:00', '19:00', '19:05', 'CLOSING CALL', 'CLOSED'],
  ])(
    'puts off the auction of an %s order from %s to %s, and it is priced at %s',
    (validity, from, to, end, call, then) => {
      const spot = openSpot(from);
      cross(spot, validity);
      const resume = halt(spot);
      resumeAt(spot, to);
      expect(stageOf(spot)).toBe('HALTED');
      resume();
      expect([stageOf(spot), tape(spot)]).toEqual([call, []]);
      resumeAt(spot, end);
      expect([stageOf(spot), tape(spot), spot.instrument.deferredCall]).toEqual([then, ['5@100'], null]);
    },
  );

  test('that lasts past midnight leaves the day without its closing price, and the next with its opening auction', () => {
    const spot = openSpot('17:55');
    const placed = cross(spot, 'CLOSING_AUCTION_ONLY');
    const resume = halt(spot);
    resumeAt(spot, '2026-03-03 09:00');
    resume();
    expect([spot.order(placed).status, tape(spot), stageOf(spot)]).toEqual(['EXPIRED', [], 'OPENING CALL']);
  });

  test('puts off the closing auction of a future too, which then ends the day', () => {
    const apr = openMarket({ start: '2026-03-02 17:55', product: { release: 'R2013', hours: PERIODS } });
    cross(apr, 'CLOSING_AUCTION_ONLY');
    const unmatched = apr.buy(alpha, 1, '90').accepted();
    const resume = halt(apr);
    resumeAt(apr, '18:05');
    resume();
    resumeAt(apr, '18:10');
    expect([tape(apr), apr.order(unmatched).status, apr.phase]).toEqual([['5@100'], 'EXPIRED', 'POST_TRADING']);
  });
});

describe('0028a § 27(4), § 24(2) new hours', () => {
  test.each([
    ['in the closing call', '17:55', { postTrading: '17:55' }],
    ['before it', '15:00', { closingCall: '13:50', postTrading: '14:00' }],
  ])('that end trading %s bring the closing auction forward', (_, time, hours) => {
    const spot = openSpot(time);
    cross(spot, 'CLOSING_AUCTION_ONLY');
    const unmatched = spot.buy(alpha, 1, '90').accepted();
    amendHours(spot, hours);
    expect([tape(spot), spot.order(unmatched).status, spot.phase]).toEqual([['5@100'], 'EXPIRED', 'POST_TRADING']);
  });

  test('that put the closing auction off keep its orders for it', () => {
    const spot = openSpot('17:55');
    cross(spot, 'CLOSING_AUCTION_ONLY');
    amendHours(spot, { closingCall: '18:10', postTrading: '18:20' });
    expect([stageOf(spot), tape(spot)]).toEqual(['TRADING', []]);
    resumeAt(spot, '18:20');
    expect(tape(spot)).toEqual(['5@100']);
  });

  test.each([
    ['intraday', 'AUCTION_ONLY', '11:00', { intradayCall: '10:00', intradayAuction: '10:10' }],
    ['opening', 'OPENING_AUCTION_ONLY', '07:40', { preTrading: '06:00', trading: '07:00' }],
  ])('that move the %s auction into the past hold it at once', (_, validity, time, hours) => {
    const spot = openSpot(time);
    cross(spot, validity);
    amendHours(spot, hours);
    expect([stageOf(spot), tape(spot)]).toEqual(['TRADING', ['5@100']]);
  });
});

describe('0028a § 26(2) a price outside the static corridor, though inside the dynamic one, awaits its release', () => {
  const priceCorridors = { dynamicPercent: '5', staticPercent: '6', interruptionSeconds: 120 };
  const throughHalt = (spot) => halt(spot)();
  const later = { ...HOURS, preTrading: '10:30', trading: '11:00' };

  describe.each([
    ['the interruption runs', '10:01'],
    ['it waits', '10:05'],
  ])('if, while %s, there is', (_, time) => {
    test.each([
      ['a halt', throughHalt, '10:20'],
      ['the intraday auction', () => undefined, '12:15'],
      ['the closing auction', () => undefined, '18:05'],
      ['a later opening', (spot) => amend(spot, { hours: later }), '11:05'],
      ['an earlier end', (spot) => amend(spot, { hours: { ...HOURS, postTrading: '10:00' } }), '10:20'],
      [
        'a wider corridor',
        (spot) => amend(spot, { priceCorridors: { ...priceCorridors, staticPercent: '50' } }),
        '10:20',
      ],
      ['no corridor any more', (spot) => amend(spot, { priceCorridors: null }), '10:20'],
    ])('%s', (_name, act, end) => {
      const spot = openSpot('10:00', { priceCorridors });
      spot.trade(alpha, 1, '105', beta);
      const orders = [spot.sell(beta, 5, '115'), spot.buy(alpha, 5, '115')];
      for (const placed of orders) spot.modify(placed, { price: '109' }).accepted();
      resumeAt(spot, time);
      act(spot);
      resumeAt(spot, end);
      expect([spot.instrument.call?.stage, tape(spot)]).toEqual(['AWAITING_RELEASE', ['1@105']]);
      measure(spot, 'releaseInterruption').accepted();
      expect(tape(spot)).toEqual(['1@105', '5@109']);
    });
  });
});
