import { codesOf } from '../support/clients.js';
import { product } from '../support/venue.js';
import { listContract, registerBetween, startBrokeredVenue } from './support/brokers.js';
import { line, lines } from './support/lines.js';

const CANDLE = 'start open high low close averagePrice volume turnover tradeCount';
/** 31 October 2027 has 25 hours, and 02:30 twice. */
const LONG_DAY = '2027-10-30T22:00:00.000Z -5 90 -5 70 52.5 16 10100 5';

let venue;
let instrument;
const candles = (interval, from, to) =>
  `candles(instrument: "${instrument}", interval: ${interval}, from: "${from}", to: "${to}") { ${CANDLE} }`;
const statistics = async (date) =>
  line(
    await venue.as('gamma').get(
      `dailyStatistics(instrument: "${instrument}", date: ${JSON.stringify(date)})
          { date trading { ${CANDLE} } settlementPrice openInterest }`,
    ),
  );

beforeAll(async () => {
  venue = await startBrokeredVenue({ clock: Date.parse('2027-10-30T12:00:00+02:00') });
  const { operator } = venue;
  await operator.must('defineProduct', product('ALWAYS', { negativePrices: true, registrationPriceRange: '10' }));
  instrument = await listContract(venue, { product: 'ALWAYS', contractVolume: '10' });
  const tradeAt = async (instant, quantity, price) => {
    await venue.advanceTo(instant);
    await venue.trade('alpha', 'beta', quantity, price, { instrument });
  };
  await tradeAt('2027-10-30T23:59:59.999+02:00', 1, '60');
  await tradeAt('2027-10-31T00:00:00+02:00', 2, '-5');
  await tradeAt('2027-10-31T02:30:00+02:00', 1, '90');
  await tradeAt('2027-10-31T02:30:00+01:00', 2, '65');
  await tradeAt('2027-10-31T02:31:00+01:00', 9, '999');
  await operator.must('cancelTrade', { trade: '5', reason: 'Mistrade' });
  await venue.advanceTo('2027-10-31T12:00:00+01:00');
  await registerBetween(venue, 'beta', 'gamma', instrument, { quantity: 8, price: '73.75' });
  await tradeAt('2027-10-31T23:59:59.999+01:00', 3, '70');
  await operator.must('setSettlementPrice', { instrument, price: '70.125' });
  await tradeAt('2027-11-01T00:00:00+01:00', 1, '71');
});

test('a day runs from midnight to midnight in exchange time, also when the clocks change', async () => {
  expect(lines(await venue.as('gamma').get(candles('DAY', '2027-10-29T12:00:00Z', '2027-10-31T23:00:00Z')))).toEqual([
    '2027-10-29T22:00:00.000Z 60 60 60 60 60 1 600 1',
    LONG_DAY,
    '2027-10-31T23:00:00.000Z 71 71 71 71 71 1 710 1',
  ]);
});

test('the repeated hour has two candles; a cancelled trade counts for nothing, a registered one for no price', async () => {
  expect(lines(await venue.as('gamma').get(candles('HOUR', '2027-10-31T00:59:00Z', '2027-10-31T11:00:00Z')))).toEqual([
    '2027-10-31T00:00:00.000Z 90 90 90 90 90 1 900 1',
    '2027-10-31T01:00:00.000Z 65 65 65 65 65 2 1300 1',
    '2027-10-31T11:00:00.000Z - - - - - 8 5900 1',
  ]);
});

test("daily statistics give a day's candle and settlement price, and today's open interest", async () => {
  expect(await statistics('2027-10-31')).toBe(`2027-10-31 ${LONG_DAY} 70.125 -`);
  expect(await statistics(null)).toBe('2027-11-01 2027-10-31T23:00:00.000Z 71 71 71 71 71 1 710 1 - 10');
  expect(await statistics('2027-10-01')).toBe('2027-10-01 2027-09-30T22:00:00.000Z - - - - - 0 0 0 - -');
  expect(await venue.as('gamma').get('dailyStatistics(instrument: "NONE") { date }')).toBeNull();
});

test.each([
  ['MINUTE', '2027-10-31T00:00:00Z', '2027-10-31T16:39:59Z', []],
  ['MINUTE', '2027-10-31T00:00:00Z', '2027-10-31T16:40:00Z', ['BAD_USER_INPUT']],
  ['DAY', '1900-01-01T00:00:00Z', '2999-01-01T00:00:00Z', ['BAD_USER_INPUT']],
  ['HOUR', '2027-10-31T02:00:00Z', '2027-10-31T01:00:00Z', ['BAD_USER_INPUT']],
  ['DAY', '2027-10-31T02:00:00Z', '2027-10-31T01:00:00Z', ['BAD_USER_INPUT']],
])('%s candles from %s to %s have the errors %j', async (interval, from, to, codes) => {
  expect(codesOf(await venue.as('gamma').send(`{ ${candles(interval, from, to)} }`))).toEqual(codes);
});
