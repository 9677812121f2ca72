import { once } from 'node:events';
import { connect } from 'node:net';
import { defer } from '../support/cleanup.js';
import { codesOf } from '../support/clients.js';
import { expectWholeTrades } from '../support/consistency.js';
import { SpawnedVenue, temporaryFolder } from '../support/spawned-venue.js';
import { until } from '../support/until.js';
import { order, temporaryDatabase, times } from '../support/venue.js';

const ORDER = 'order { id clientOrderId filledQuantity }';

async function startOn(place) {
  const venue = await new SpawnedVenue(place).start();
  return venue.furnish();
}

/** Keeps orders in flight on both transports until the server goes away. Each is noted in `sent`, with any reply. */
async function keepBusy(venue, sent) {
  const socket = await venue.as('alpha').connect();
  const lane = async (caller) => {
    for (let isAnswered = true; isAnswered;) {
      const number = sent.length;
      const terms = { requestId: `r${number}`, clientOrderId: `c${number}` };
      const request = { input: order(number % 2 ? 'BUY' : 'SELL', 1 + (number % 3), `${79 + (number % 4)}`, terms) };
      sent.push(request);
      const { data } = await caller.attempt('placeOrder', request.input, ORDER).catch(() => ({}));
      request.reply = data?.placeOrder;
      isAnswered = request.reply !== undefined;
    }
  };
  return { ended: Promise.all([...times(40, () => lane(socket)), ...times(4, () => lane(venue.as('alpha')))]) };
}

test.each([
  ['DATABASE_URL', 2, async () => ({ databaseUrl: await temporaryDatabase() })],
  ['embedded Postgres', 1, async () => ({ data: await temporaryFolder() })],
])('kill -9 under load on %s loses nothing acknowledged, and a resend doubles nothing', async (_, kills, where) => {
  const venue = await startOn(await where());
  const storedOrders = async () => (await venue.operator.pages('orders', 'first: 1000', 'id clientOrderId')).flat();
  const sent = [];
  for (let round = 1; round <= kills; round++) {
    const tape = await (await venue.as('gamma').connect()).subscribe('trades { id price quantity }');
    const { ended } = await keepBusy(venue, sent);
    await until(() => sent.length > 400 * round);
    await venue.process.kill('SIGKILL');
    await ended;
    await venue.start();

    const stored = new Map((await storedOrders()).map(({ id, clientOrderId }) => [clientOrderId, id]));
    const acknowledged = sent.filter(({ reply }) => reply).map(({ reply }) => reply.order);
    expect(acknowledged.filter(({ id, clientOrderId }) => stored.get(clientOrderId) !== id)).toEqual([]);
    const trades = (await venue.operator.pages('trades', 'first: 1000', 'id price quantity')).flat();
    const streamed = await tape.take(1);
    expect(streamed.map(({ id }) => trades[id - 1])).toEqual(streamed);
  }

  const socket = await venue.as('alpha').connect();
  const replies = await Promise.all(sent.map(({ input }) => socket.mutate('placeOrder', input, ORDER)));
  expect(replies).toEqual(sent.map(({ reply }) => reply ?? { order: expect.anything(), rejection: null }));
  const names = (await storedOrders()).map(({ clientOrderId }) => clientOrderId);
  expect(names.sort()).toEqual(sent.map(({ input }) => input.clientOrderId).sort());
  await expectWholeTrades(venue.operator);
});

test('SIGTERM answers the commands that were taken, refuses new ones, and waits for no idle client', async () => {
  const venue = await startOn({ databaseUrl: await temporaryDatabase() });
  const socket = await venue.as('alpha').connect();
  const idle = connect(Number(new URL(venue.url).port), '127.0.0.1').on('error', () => {});
  defer(() => idle.destroy());
  await once(idle, 'connect');
  const selection = 'order { instrument { product { announcedDays { date } } } }';
  const place = (caller) => caller.attempt('placeOrder', order('BUY', 1, '80'), selection);
  const hold = await venue.holdCommits();
  const taken = [place(socket)];
  await hold.reached();
  taken.push(place(socket), place(venue.as('beta')));
  await venue.metricReaches('kontor_queued_instructions', 2);

  const exited = venue.process.kill('SIGTERM');
  await venue.readiness(503);
  for (const caller of [socket, venue.as('beta')]) expect(codesOf(await place(caller))).toEqual(['UNAVAILABLE']);
  await hold.release();

  expect((await Promise.all(taken)).map(codesOf)).toEqual([[], [], []]);
  expect((await socket.closed()).code).toBe(1001);
  expect(await exited).toBe(0);
  expect(await venue.sql('SELECT count(*)::int FROM orders')).toEqual([{ count: 3 }]);
});
