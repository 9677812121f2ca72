import { SpawnedVenue } from '../../support/spawned-venue.js';
import { until } from '../../support/until.js';
import { order, temporaryDatabase } from '../../support/venue.js';
import { lines } from '../support/lines.js';

let venue;

/** A simulated clock stands still while no node runs, so this one follows the machine's, shifted to `instant`. */
function startAt(instant) {
  const shift = `const { now } = Date; Date.now = () => now() + ${Date.parse(instant) - Date.now()};`;
  venue.settings.NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(shift)}`;
  return venue.start();
}

const ordersIn = async (instrument) =>
  lines(
    await venue.operator.list(`orders(instrument: "${instrument}")`, 'price cancelOnDisconnect status cancelReason'),
  );

beforeAll(async () => {
  venue = new SpawnedVenue({ databaseUrl: await temporaryDatabase() });
  venue.args = ['serve', '--port', '0'];
  await startAt('2027-06-01T07:40:00+02:00');
  await venue.furnish();
});

test('a socket that ends takes its own orders and quotes along, those still on their way included', async () => {
  const alpha = venue.as('alpha');
  const connect = (cancelOnDisconnect) => alpha.connect({ cancelOnDisconnect });
  const [ending, staying, plain] = await Promise.all([true, true, false].map(connect));
  const inAugust = (price) => order('BUY', 1, price, { instrument: 'AUG' });
  await staying.must('placeOrder', inAugust('1'));
  await plain.must('placeOrder', inAugust('2'));
  const sides = { bid: { price: '3', quantity: 1 }, ask: { price: '99', quantity: 1 } };
  await ending.must('enterQuote', { instrument: 'AUG', account: 'M1', ...sides });

  const hold = await venue.holdCommits();
  const unanswered = ending.attempt('placeOrder', inAugust('4'));
  await hold.reached();
  for (const socket of [plain, ending]) socket.terminate();
  await venue.metricReaches('kontor_sockets', 1);
  await Promise.all([hold.release(), unanswered]);

  await until(async () => (await alpha.list('quotes', 'status')).length === 0);
  expect(await ordersIn('AUG')).toEqual([
    '1 true OPEN -',
    '2 false OPEN -',
    ...['3', '99', '4'].map((price) => `${price} true CANCELLED DISCONNECT`),
  ]);
});

test('after kill -9 such orders are deleted before the opening auction that fell due meanwhile', async () => {
  const socket = await venue.as('alpha').connect({ cancelOnDisconnect: true });
  await socket.must('placeOrder', order('BUY', 5, '82'));
  await venue.place('gamma', 'BUY', 5, '80');
  await venue.place('beta', 'SELL', 5, '80');

  await venue.process.kill('SIGKILL');
  await startAt('2027-06-01T08:10:00+02:00');

  const TRADE = 'kind executedAt price buyer { id }';
  const trade = await until(() => venue.operator.get(`trade(id: 1) { ${TRADE} }`));
  expect(lines([trade])).toEqual(['CALL_AUCTION 2027-06-01T06:00:00.000Z 80 GAMMA']);
  expect(await ordersIn('JUL')).toEqual(['82 true CANCELLED DISCONNECT', '80 false FILLED -', '80 false FILLED -']);
});
