import { isRegularBusinessDay } from '../../../src/exchange/values/holidays.ts';
import { addDays, isWeekend } from '../../../src/exchange/values/time.ts';
import { alpha, at, openMarket } from '../../support/floor.js';

const GAS_FUTURE = { commodity: 'NATURAL_GAS' };
const GAS_SPOT = { commodity: 'NATURAL_GAS', kind: 'SPOT', marketModel: 'CLICK_TO_TRADE' };
const FREIGHT = { commodity: 'FREIGHT' };

/** The days from Monday to Friday that are no business days. */
function holidaysOf(calendar, year) {
  const days = Array.from({ length: 366 }, (_, index) => addDays(`${year}-01-01`, index));
  const isHoliday = (day) => day.startsWith(year) && !isWeekend(day) && !isRegularBusinessDay(calendar, day);
  return days.filter(isHoliday).map((day) => day.slice(5));
}

function phaseAt(market, time) {
  market.floor.moveTo(time);
  return market.phase;
}

describe('Appendix 1', () => {
  const withoutTheEves = [
    [2024, '01-01 03-29 04-01 05-01 12-25 12-26'],
    [2025, '01-01 04-18 04-21 05-01 12-25 12-26'],
    [2026, '01-01 04-03 04-06 05-01 12-25'],
    [2027, '01-01 03-26 03-29'],
    [2028, '04-14 04-17 05-01 12-25 12-26'],
    [2033, '04-15 04-18 12-26'],
  ];

  test.each([
    ['GENERAL', 2024, '01-01 03-29 04-01 05-01 12-24 12-25 12-26 12-31'],
    ['GENERAL', 2025, '01-01 04-18 04-21 05-01 12-24 12-25 12-26 12-31'],
    ['GENERAL', 2026, '01-01 04-03 04-06 05-01 12-24 12-25 12-31'],
    ['GENERAL', 2027, '01-01 03-26 03-29 12-24 12-31'],
    ['GENERAL', 2028, '04-14 04-17 05-01 12-25 12-26'],
    ['GENERAL', 2033, '04-15 04-18 12-26'],
    ...withoutTheEves.map((row) => ['GAS_DERIVATIVES', ...row]),
    ...withoutTheEves.map((row) => ['SETTLEMENT', ...row]),
    ['GAS_SPOT', 2024, '01-01 03-29 04-01 05-06 05-27 08-26 12-25 12-26'],
    ['GAS_SPOT', 2025, '01-01 04-18 04-21 05-05 05-26 08-25 12-25 12-26'],
    // Christmas Day falls on a Friday in 2026, on a Saturday in 2027 and on a Sunday in 2033.
    ['GAS_SPOT', 2026, '01-01 04-03 04-06 05-04 05-25 08-31 12-25 12-28'],
    ['GAS_SPOT', 2027, '01-01 03-26 03-29 05-03 05-31 08-30 12-27 12-28'],
    ['GAS_SPOT', 2033, '04-15 04-18 05-02 05-30 08-29 12-26 12-27'],
    // New Year's Day falls on a Saturday, and the appendix gives it no substitute.
    ['GAS_SPOT', 2028, '04-14 04-17 05-01 05-29 08-28 12-25 12-26'],
  ])('the holidays of %s in %i', (calendar, year, holidays) => {
    expect(holidaysOf(calendar, year)).toEqual(holidays.split(' '));
  });

  test.each([
    ['the earliest possible', 2285, '03-20', '03-23'],
    ['the earliest of the century', 2008, '03-21', '03-24'],
    ['the latest possible', 2038, '04-23', '04-26'],
    ['nearly the latest', 2011, '04-22', '04-25'],
    ['brought forward from 25 April', 2049, '04-16', '04-19'],
    ['brought forward from 26 April', 2076, '04-17', '04-20'],
    ['in a century year with a leap day', 2000, '04-21', '04-24'],
    ['in a century year without one', 2100, '03-26', '03-29'],
  ])('Easter: %s, in %i', (_, year, goodFriday, easterMonday) => {
    expect(holidaysOf('GENERAL', year).filter((day) => /^0[34]/.test(day))).toEqual([goodFriday, easterMonday]);
  });

  test.each([
    ['power', {}, 'CLOSED TRADING CLOSED TRADING'],
    ['emissions spot', { commodity: 'EMISSIONS', kind: 'SPOT' }, 'CLOSED TRADING CLOSED TRADING'],
    ['gas derivatives', GAS_FUTURE, 'CLOSED TRADING TRADING TRADING'],
    ['gas spot', GAS_SPOT, 'TRADING CLOSED TRADING CLOSED'],
  ])('%s on May Day, the early May bank holiday, Christmas Eve and the substitute day', (_, product, phases) => {
    const market = openMarket({ product });
    const days = ['05-01', '05-04', '12-24', '12-28'];
    expect(days.map((day) => phaseAt(market, `2026-${day} 10:00`))).toEqual(phases.split(' '));
  });

  test.each(['2026-12-24', '2026-12-31'])('freight derivatives trade from 08:00 to 13:00 on %s', (day) => {
    const hours = { preTrading: '08:45', trading: '09:00', postTrading: '19:00', closed: '19:30' };
    const market = openMarket({ start: `${day} 07:00`, product: { ...FREIGHT, hours } });
    const phases = ['07:59', '08:00', '12:59', '13:00', '14:00'].map((time) => phaseAt(market, time));
    expect(phases).toEqual(['PRE_TRADING', 'TRADING', 'TRADING', 'POST_TRADING', 'CLOSED']);
  });

  test('a day order in freight ends with the half day', () => {
    const market = openMarket({ start: '2026-12-24 10:00', product: FREIGHT });
    const placed = market.buy(alpha, 1, '80');
    market.floor.moveTo('13:00');
    expect(market.order(placed).status).toBe('EXPIRED');
  });

  test.each([
    ['on Christmas Day', '2026-12-25', FREIGHT],
    ['on a Christmas Eve that is a Sunday', '2028-12-24', FREIGHT],
    ['spot on Christmas Eve', '2026-12-24', { ...FREIGHT, kind: 'SPOT' }],
  ])('freight does not trade %s', (_, day, product) => {
    expect(openMarket({ start: `${day} 10:00`, product }).phase).toBe('CLOSED');
  });
});

describe('§ 2', () => {
  let market;
  beforeEach(() => {
    market = openMarket();
  });
  const setCalendarDay = (date, isBusinessDay, calendar = 'GENERAL') =>
    market.floor.supervise('setCalendarDay', { calendar, date, isBusinessDay });
  const setTradingDay = (date, isTradingDay, product = 'POWER') =>
    market.floor.supervise('setTradingDay', { product, date, isTradingDay });

  test('(1) exchange days run from Monday to Friday', () => {
    const phases = ['06', '07', '08', '09'].map((day) => phaseAt(market, `2026-03-${day} 10:00`));
    expect(phases).toEqual(['TRADING', 'CLOSED', 'CLOSED', 'TRADING']);
  });

  test('(1) a new holiday closes the products of its calendar alone, also after a restart', () => {
    const gas = market.floor.list('GAS-APR', market.floor.define('GAS', GAS_FUTURE));
    setCalendarDay('2026-03-03', false);
    market.floor.restart();
    expect([phaseAt(market, '2026-03-03 10:00'), gas.phase]).toEqual(['CLOSED', 'TRADING']);
  });

  test('(1) a holiday can be removed', () => {
    setCalendarDay('2026-04-03', true);
    expect(phaseAt(market, '2026-04-03 10:00')).toBe('TRADING');
  });

  test.each([
    ['trade on a Saturday', '2026-03-07', true, ['TRADING', 'CLOSED']],
    ['rest on a Tuesday', '2026-03-03', false, ['CLOSED', 'TRADING']],
  ])('(3) one product may %s', (_, day, isTradingDay, phases) => {
    const other = market.floor.list('PEAK-APR', market.floor.define('PEAK'));
    setTradingDay(day, isTradingDay);
    expect([phaseAt(market, `${day} 10:00`), other.phase]).toEqual(phases);
  });

  test('(3) what is announced for a product goes before its calendar', () => {
    setTradingDay('2026-03-03', true);
    setCalendarDay('2026-03-03', false).accepted();
    expect(phaseAt(market, '2026-03-03 10:00')).toBe('TRADING');
  });

  test.each(['2026-03-01', '2026-03-02'])('(1), (3) %s has begun and cannot be changed', (day) => {
    expect(setCalendarDay(day, false).refusal).toBe('INVALID_INPUT § 2(1)');
    expect(setTradingDay(day, false).refusal).toBe('INVALID_INPUT § 2(3)');
  });

  test('(3) only a product with hours has days off', () => {
    market.floor.define('ALWAYS', { hours: null });
    expect(setTradingDay('2026-03-03', false, 'ALWAYS').refusal).toBe('INVALID_INPUT § 2(3)');
    expect(setTradingDay('2026-03-03', false, 'UNKNOWN').refusal).toBe('NOT_FOUND');
  });

  test.each([
    ['an ordinary Monday', '2026-03-02', true],
    ['a Saturday', '2026-03-07', false],
    ['Good Friday', '2026-04-03', false],
    ['24 December, when power does not trade', '2026-12-24', true],
  ])('(4) whether there is settlement on %s', (_, day, isSettlementDay) => {
    expect(isRegularBusinessDay('SETTLEMENT', day)).toBe(isSettlementDay);
  });

  test('(4) a day can be taken out of settlement, and trading goes on', () => {
    setCalendarDay('2026-03-03', false, 'SETTLEMENT');
    market.floor.restart();
    expect(market.floor.rows('calendarOverrides')).toEqual([
      { calendar: 'SETTLEMENT', date: '2026-03-03', isBusinessDay: false },
    ]);
    expect(phaseAt(market, '2026-03-03 10:00')).toBe('TRADING');
  });

  test.each([
    ['2026-03-27', '2026-03-27T07:00:00Z'],
    ['2026-03-30', '2026-03-30T06:00:00Z'],
    ['2026-10-23', '2026-10-23T06:00:00Z'],
    ['2026-10-26', '2026-10-26T07:00:00Z'],
  ])('(5) times are Central European: 08:00 on %s is %s', (day, universal) => {
    const opening = Date.parse(universal);
    expect(at(`${day} 08:00`)).toBe(opening);
    expect([phaseAt(market, opening - 1), phaseAt(market, opening)]).toEqual(['PRE_TRADING', 'TRADING']);
  });
});
