import { HOUR } from '../../../src/exchange/values/time.ts';
import { alpha, at, beta, openFloor, productInput } from '../../support/floor.js';
import { aggress, GAS_SPOT } from '../support/gas.js';

const keeping = (counts, terms) => Object.entries(counts).map(([tenor, count]) => ({ tenor, count, ...terms }));
const POWER = { loadProfile: 'BASE' };

function open(start, counts, terms = GAS_SPOT) {
  const floor = openFloor({ start });
  floor.define('X', { ...terms, listings: keeping(counts) });
  return floor;
}

const liveIn = (floor) => floor.rows('instruments').filter(({ phase }) => phase !== 'EXPIRED');

/** After a restart and a wait: ['DA-2026-03-03 24'], with the contract volume. */
function listedAt(floor, time = floor.now) {
  floor.restart();
  floor.moveTo(time);
  return liveIn(floor).map(({ id, contractVolume }) => `${id.slice(2)} ${contractVolume}`);
}

describe('§ 3 a within-day contract', () => {
  test('delivers from three hours after the present hour ends, until its last hour is too near', () => {
    const floor = open('2026-03-02 10:00', { WITHIN_DAY: 1 });
    const times = ['02 10:59', '02 11:00', '03 00:00', '03 01:59', '03 02:00', '03 02:59', '03 03:00'];
    expect(times.flatMap((time) => listedAt(floor, `2026-03-${time}`))).toEqual([
      ...[16, 15, 2, 1].map((hours) => `WD-2026-03-02 ${hours}`),
      ...[24, 24, 23].map((hours) => `WD-2026-03-03 ${hours}`),
    ]);
  });

  test.each([
    ['2026-03-28', 23, '2026-03-29'],
    ['2026-10-24', 25, '2026-10-25'],
  ])('of %s counts down from %i hours across the clock change', (day, hours, nextDay) => {
    const floor = open(`${day} 02:00`, { WITHIN_DAY: 1 });
    const start = floor.now;
    expect(Array.from({ length: hours + 1 }, (_, hour) => listedAt(floor, start + hour * HOUR)[0])).toEqual([
      ...Array.from({ length: hours }, (_, hour) => `WD-${day} ${hours - hour}`),
      `WD-${nextDay} 24`,
    ]);
  });

  test('leaves each trade the volume that it was made with, and its orders in the book', () => {
    const floor = open('2026-03-02 10:00', { WITHIN_DAY: 1 });
    const market = floor.market('X:WD-2026-03-02');
    market.enter(alpha, 'S 10@30');
    aggress(beta, market, 'S 10@30', 4).accepted();
    floor.moveTo('13:30');
    aggress(beta, market, 'S 6@30').accepted();
    expect(floor.rows('trades').map(({ contractVolume }) => contractVolume)).toEqual(['16', '13']);
  });
});

test('§ 3 a day contract trades until three hours before its gas day, and has its real hours', () => {
  const floor = open('2026-03-27 02:59', { DAY: 2 });
  expect([floor.now, '03:00', '2026-10-23 03:00'].map((time) => listedAt(floor, time))).toEqual([
    ['DA-2026-03-27 24', 'DA-2026-03-28 23'],
    ['DA-2026-03-28 23', 'DA-2026-03-29 24'],
    ['DA-2026-10-24 25', 'DA-2026-10-25 24'],
  ]);
});

describe('§ 3 a weekend contract', () => {
  test.each([
    ['an ordinary week', '2026-03-02', '2026-03-07', '2026-03-08', 48],
    ['the clocks going forward', '2026-03-23', '2026-03-28', '2026-03-29', 47],
    ['the clocks going back', '2026-10-19', '2026-10-24', '2026-10-25', 49],
    ['Easter', '2026-03-30', '2026-04-03', '2026-04-06', 96],
    ['Easter with the clocks going forward', '2027-03-22', '2027-03-26', '2027-03-29', 95],
    ['the Early May bank holiday, but not May Day', '2026-04-27', '2026-05-02', '2026-05-04', 72],
    ['the Summer bank holiday', '2026-08-24', '2026-08-29', '2026-08-31', 72],
    ['Christmas on a Friday', '2026-12-21', '2026-12-25', '2026-12-28', 96],
    ['Christmas on a Saturday', '2027-12-20', '2027-12-25', '2027-12-28', 96],
    ['Christmas in midweek', '2029-12-24', '2029-12-29', '2029-12-30', 48],
  ])('with %s, seen on %s, runs from %s to %s', (_, day, firstDeliveryDay, lastDeliveryDay, hours) => {
    expect(liveIn(open(`${day} 10:00`, { WEEKEND: 1 }))).toMatchObject([
      { firstDeliveryDay, lastDeliveryDay, contractVolume: String(hours), expiresAt: at(`${firstDeliveryDay} 03:00`) },
    ]);
  });

  test('takes in a holiday that supervision has added before its listing', () => {
    const floor = open('2026-03-02 10:00', { WEEKEND: 1 });
    for (const date of ['2026-03-09', '2026-03-13'])
      floor.supervise('setCalendarDay', { calendar: 'GAS_SPOT', date, isBusinessDay: false }).accepted();
    expect([listedAt(floor), listedAt(floor, '2026-03-07 03:00')]).toEqual([
      ['WE-2026-03-07 48'],
      ['WE-2026-03-13 72'],
    ]);
  });
});

describe('§ 3 futures', () => {
  test('are listed so many periods ahead, and end two trading days before delivery', () => {
    const floor = open('2026-02-10 10:00', { MONTH: 2, QUARTER: 1, YEAR: 1 }, POWER);
    expect(liveIn(floor).map(({ id, contractVolume, expiresAt }) => [id, contractVolume, expiresAt])).toEqual([
      ['X:M-2026-03', '743', at('2026-02-26 18:00')],
      ['X:M-2026-04', '720', at('2026-03-30 18:00')],
      ['X:Q-2026-2', '2184', at('2026-03-30 18:00')],
      ['X:Y-2027', '8760', at('2026-12-29 18:00')],
    ]);
  });

  test('skip the days that have no peak hours', () => {
    expect(listedAt(open('2026-03-05 10:00', { DAY: 2 }, { loadProfile: 'PEAK' }))).toEqual([
      'DA-2026-03-06 12',
      'DA-2026-03-09 12',
    ]);
  });

  test('follow an amended schedule, which lists no period twice and delists none', () => {
    const floor = open('2026-03-02 10:00', { MONTH: 1 }, POWER);
    const amend = (listings) => floor.supervise('amendProduct', { product: 'X', listings }).accepted();
    amend(keeping({ MONTH: 2 }, { expiryDays: 20, contractVolume: '1000' }));
    amend([]);
    expect(listedAt(floor, '2026-03-31 10:00')).toEqual(['M-2026-05 1000']);
    floor.moveTo('2026-04-10 10:00');
    amend(keeping({ MONTH: 1 }));
    expect(listedAt(floor)).toEqual(['M-2026-06 720']);
  });
});

test.each([
  ['a tenor twice', { ...POWER, listings: [...keeping({ DAY: 1 }), ...keeping({ DAY: 2 })] }],
  ['a count of 0', { ...POWER, listings: keeping({ MONTH: 0 }) }],
  ['a count of 37', { ...POWER, listings: keeping({ MONTH: 37 }) }],
  ['two within-day contracts', { ...POWER, listings: keeping({ WITHIN_DAY: 2 }) }],
  ['an expiry in delivery', { ...POWER, listings: keeping({ MONTH: 1 }, { expiryDays: 0 }) }],
  ['no way to a volume', { listings: keeping({ MONTH: 1 }) }],
  ['peak weekends', { loadProfile: 'PEAK', listings: keeping({ WEEKEND: 1 }) }],
  ['a fixed within-day volume', { ...POWER, listings: keeping({ WITHIN_DAY: 1 }, { contractVolume: '1' }) }],
  ['options', { ...POWER, kind: 'OPTION', listings: keeping({ MONTH: 1 }) }],
])('§ 3 a schedule with %s is refused', (_, terms) => {
  expect(openFloor().supervise('defineProduct', productInput('X', terms)).refusal).toBe('INVALID_INPUT');
});

test('§ 3 nobody can take an id that the schedule will need', () => {
  const input = { id: 'X:M-2030-01', product: 'X', expiresAt: at('2030-01-01 00:00'), contractVolume: '1' };
  expect(open('2026-03-02 10:00', { MONTH: 1 }, POWER).supervise('listInstrument', input).refusal).toBe(
    'INVALID_INPUT',
  );
});

describe('with nobody listing by hand,', () => {
  test('§ 3 gas spot lists every day and every weekend once for two years, whenever it restarts', () => {
    const counts = { WITHIN_DAY: 1, DAY: 1, WEEKEND: 1 };
    const floor = open('2026-01-05 10:00', counts);
    const end = at('2028-01-03 10:00');
    while (floor.now < end) expect(listedAt(floor, Math.min(end, floor.now + 1001 * HOUR))).toHaveLength(3);

    const of = (wanted) => floor.rows('instruments').filter(({ tenor }) => tenor === wanted);
    expect(Object.keys(counts).map((tenor) => of(tenor).length)).toEqual([729, 729, 105]);
    expect(of('DAY').flatMap(({ id, contractVolume }) => (contractVolume === '24' ? [] : id))).toEqual(
      ['2026-03-28', '2026-10-24', '2027-03-27', '2027-10-30'].map((day) => `X:DA-${day}`),
    );
  });

  test('§ 6(1) a year cascades into all its months, though it ends with its first quarter and month', () => {
    const floor = openFloor();
    const terms = { ...POWER, hours: null };
    floor.define('M', { ...terms, listings: keeping({ MONTH: 3 }) });
    floor.define('Q', { ...terms, listings: keeping({ QUARTER: 4 }), cascadesInto: ['M'] });
    floor.define('Y', { ...terms, listings: keeping({ YEAR: 2 }), cascadesInto: ['Q', 'M'] });
    for (const year of [2027, 2028]) floor.market(`Y:Y-${year}`).trade(alpha, 5, '80', beta);
    for (const year of [2027, 2028, 2029]) expect(listedAt(floor, `${year}-02-01 10:00`)).toHaveLength(9);

    const held = floor.rows('positions').filter(({ long }) => long > 0);
    const months = [2027, 2028].flatMap((year) =>
      Array.from({ length: 12 }, (_, index) => `alpha 5 M:M-${year}-${String(index + 1).padStart(2, '0')}`),
    );
    expect(held.map(({ memberId, long, instrumentId }) => `${memberId} ${long} ${instrumentId}`).sort()).toEqual(
      months,
    );
    expect(floor.rows('notices')).toEqual([]);
  });

  test('§ 6(1) a weekend cascades into its days, though it ends with the first', () => {
    const floor = open('2026-03-02 10:00', { WEEKEND: 1, DAY: 7 }, { ...POWER, cascadesInto: ['X'] });
    floor.moveTo('2026-03-07 00:00');
    expect(floor.market('X:WE-2026-03-07').instrument.cascadedInto).toEqual(['X:DA-2026-03-07', 'X:DA-2026-03-08']);
  });
});
