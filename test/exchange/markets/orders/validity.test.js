import { alpha, at, beta, GOOD_TILL_CANCELLED, goodTill, openMarket } from '../../../support/floor.js';

const NO_HOURS = { hours: null };

test.each(
  [
    ['no validity', '03-02 10:00', {}, '03-02 18:00'],
    ['good for day', '03-02 10:00', { validity: 'GOOD_FOR_DAY' }, '03-02 18:00'],
    ['good for day from pre-trading', '03-02 07:30', {}, '03-02 18:00'],
    ['good for day from post-trading', '03-02 18:00', {}, '03-03 18:00'],
    ['good for day from post-trading before Easter', '04-02 18:15', {}, '04-07 18:00'],
    ['good till today', '03-02 17:59', goodTill('2026-03-02'), '03-02 18:00'],
    ['good till a trading day', '03-02 10:00', goodTill('2026-03-04'), '03-04 18:00'],
    ['good till a Saturday', '03-02 10:00', goodTill('2026-03-07'), '03-08 00:00'],
    ['good for day without hours', '03-02 23:59', {}, '03-03 00:00', NO_HOURS],
    ['good for day without hours from midnight', '03-02 00:00', {}, '03-03 00:00', NO_HOURS],
    ['good for a day of 23 hours', '03-29 00:00', {}, '03-30 00:00', NO_HOURS],
    ['good till a date without hours', '03-02 10:00', goodTill('2026-03-07'), '03-08 00:00', NO_HOURS],
  ].map(([title, start, terms, end, product]) => ({ title, start, terms, end, product })),
)('§ 20(4), § 27(3) $title: entered $start, deleted $end', ({ start, terms, end, product }) => {
  const market = openMarket({ start: `2026-${start}`, product });
  const placed = market.buy(alpha, 1, '80', terms);
  market.floor.moveTo(at(`2026-${end}`) - 1);
  expect(market.bids).toEqual(['1 @ 80']);
  market.floor.restart();
  expect(market.floor.moveTo(`2026-${end}`).eventsOf('OrderChanged')).toMatchObject([{ change: 'EXPIRED' }]);
  expect(market.order(placed)).toMatchObject({ status: 'EXPIRED', closedAt: at(`2026-${end}`) });
  expect(market.bids).toEqual([]);
});

test('§ 20(4) good till cancelled keeps its place from day to day', () => {
  const market = openMarket();
  market.sell(alpha, 1, '80', GOOD_TILL_CANCELLED);
  market.floor.moveTo('2027-03-02 07:45');
  market.sell(beta, 2, '80');
  expect(market.asks).toEqual(['1 @ 80', '2 @ 80']);
});

test.each([
  ['good till date without a date', '10:00', { validity: 'GOOD_TILL_DATE' }],
  ['a date on a day order', '10:00', { validUntil: '2026-03-04' }],
  ['a date on good till cancelled', '10:00', { ...GOOD_TILL_CANCELLED, validUntil: '2026-03-04' }],
  ['good till yesterday', '10:00', goodTill('2026-03-01')],
  ['good till today once trading has ended', '18:00', goodTill('2026-03-02')],
])('§ 20(4) %s is refused', (_, time, terms) => {
  const market = openMarket({ start: `2026-03-02 ${time}` });
  expect(market.buy(alpha, 1, '80', terms).refusal).toBe('INVALID_INPUT § 20(4)');
});

describe('expiry', () => {
  const expiring = (start, time) => openMarket({ start, instrument: { expiresAt: at(time) } });

  test('§ 24(4) no order outlives its contract, and other contracts go on', () => {
    const market = expiring('2026-03-02 10:00', '2026-03-02 12:00');
    const may = market.floor.list('MAY', 'POWER');
    for (const terms of [{}, GOOD_TILL_CANCELLED, goodTill('2026-12-01')]) market.buy(alpha, 1, '80', terms);
    may.buy(alpha, 1, '80');
    market.floor.moveTo('12:00');
    expect(market.floor.rows('orders').map(({ status }) => status)).toEqual(['EXPIRED', 'EXPIRED', 'EXPIRED', 'OPEN']);
    expect([market.phase, may.phase]).toEqual(['EXPIRED', 'TRADING']);
  });

  test('§ 19(3) a contract trades up to its last instant', () => {
    const market = expiring('2026-03-02 10:00', '2026-03-02 12:00');
    market.floor.moveTo(at('2026-03-02 12:00') - 1);
    expect(market.trade(alpha, 1, '80', beta).trades).toHaveLength(1);
  });

  test('§ 24(4) an expired contract takes no order and never opens again, also after a restart', () => {
    const market = expiring('2026-03-02 10:00', '2026-03-02 12:00');
    const placed = market.buy(alpha, 1, '80', GOOD_TILL_CANCELLED);
    market.floor.moveTo('12:00');
    expect(market.buy(alpha, 1, '80').refusal).toBe('WRONG_PHASE § 24(4)');
    market.floor.restart();
    expect(market.floor.moveTo('2026-03-03 10:00').events).toEqual([]);
    expect(market.buy(alpha, 1, '80').refusal).toBe('WRONG_PHASE § 24(4)');
    expect(market.modify(placed, { price: '81' }).refusal).toBe('NO_LONGER_OPEN § 24(3)');
  });

  test('§ 24(4) a contract that expires as trading opens holds no auction', () => {
    const market = expiring('2026-03-02 07:45', '2026-03-02 08:00');
    market.trade(alpha, 1, '80', beta);
    const opening = market.floor.moveTo('08:00');
    expect(opening.trades).toEqual([]);
    expect(opening.eventsOf('PhaseChanged')).toMatchObject([{ phase: 'EXPIRED' }]);
  });

  test('§ 24(4) a contract expires on a day without trading too', () => {
    const market = expiring('2026-03-06 10:00', '2026-03-07 03:00');
    const placed = market.buy(alpha, 1, '80', GOOD_TILL_CANCELLED);
    market.floor.moveTo('2026-03-09 10:00');
    expect(market.order(placed).closedAt).toBe(at('2026-03-07 03:00'));
  });

  test('§ 43(1) positions stay on record', () => {
    const market = expiring('2026-03-02 10:00', '2026-03-02 12:00');
    market.trade(alpha, 3, '80', beta);
    market.floor.moveTo('12:00');
    expect(market.position(alpha)).toMatchObject({ long: 3, short: 0 });
  });
});
