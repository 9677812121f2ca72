import { codesOf } from '../support/clients.js';
import { expectMemoryToEqualDatabase } from '../support/consistency.js';
import { LocalVenue, startVenue } from '../support/local-venue.js';
import { PostgresProxy } from '../support/postgres-proxy.js';
import { SpawnedVenue } from '../support/spawned-venue.js';
import { until } from '../support/until.js';
import { order, temporaryDatabase, times } from '../support/venue.js';

const BOOK = 'orderBook(instrument: "JUL", depth: 1000) { cursor bids { levels { price quantity } } }';
const SESSION = { cancelOnDisconnect: true };

async function addFollower(leader, databaseUrl = leader.databaseUrl) {
  const follower = await new LocalVenue(databaseUrl, {}, leader.tokens).start();
  await follower.readiness(200);
  return follower;
}

const statusOf = async (venue, id) => (await venue.operator.get(`order(id: ${id}) { status }`)).status;
const placeOn = async (socket) => (await socket.must('placeOrder', order('BUY', 1, '1'), 'order { id }')).order.id;

describe('a leader and two followers', () => {
  let leader, first, second;
  beforeAll(async () => {
    leader = await startVenue();
    [first, second] = [await addFollower(leader), await addFollower(leader)];
  });

  test('a follower gives the answers that only the memory of the leader holds', async () => {
    const risk = await first.addUser('risk', 'RISK_MANAGER', 'BANK');
    await risk.must('setCashLimit', { member: 'ALPHA', scope: 'DERIVATIVES', amount: '9000000.25' });
    await first.place('alpha', 'BUY', 2, '10.25');
    const source = `{ ${BOOK} clock { now simulated }
      limits { cashLimits { amount } cashUse { scope exposure } positionUse { openBuys } } }`;
    const seen = await second.as('alpha').query(source);
    expect(seen).toEqual(await leader.as('alpha').query(source));
    expect(seen.orderBook.bids.levels).toEqual([{ price: '10.25', quantity: 2 }]);
    expect(seen.limits.cashLimits).toEqual([{ amount: '9000000.25' }]);
    expect(await Promise.all([leader, first, second].map((node) => node.metric('kontor_leader')))).toEqual([1, 0, 0]);
  });

  test('a batch that fills many notifications keeps its results and rejections, on any node', async () => {
    const instructions = times(1000, (index) => ({
      place: order('BUY', 1, index === 500 ? '2.001' : '2', { instrument: 'AUG', clientOrderId: `ö ${index}` }),
    }));
    const selection = 'results { order { id clientOrderId } rejection { code } }';
    const send = (node) => node.as('beta').must('submitOrders', { requestId: 'big', instructions }, selection);
    const { results } = await send(first);
    expect(results.map((result) => result.order?.clientOrderId ?? result.rejection.code)).toEqual(
      times(1000, (index) => (index === 500 ? 'INVALID_PRICE' : `ö ${index}`)),
    );
    expect(await send(second)).toEqual({ results });
  });

  test("a socket's mutations keep their order through a follower", async () => {
    const socket = await first.as('gamma').connect();
    const ids = (await Promise.all(times(200, () => placeOn(socket)))).map(Number);
    expect(ids).toEqual(times(200, (index) => ids[0] + index));
  });

  test('what was written on one node is read on the next at once', async () => {
    const nodes = [leader, first, second];
    for (let round = 0; round < 9; round++) {
      const [writer, reader] = [nodes[round % 3], nodes[(round + 1) % 3]];
      const socket = await reader.operator.connect();
      await writer.addUser(`user-${round}`, 'TRADER', 'GAMMA');
      expect(await socket.get(`user(id: "user-${round}") { role }`)).toEqual({ role: 'TRADER' });
      const id = await reader.place(`user-${round}`, 'BUY', 1, '3');
      expect(await statusOf(writer, id)).toBe('OPEN');
      expect(await socket.get('streamCursor')).toBe(await leader.operator.get('streamCursor'));
    }
  });

  test('a stream goes on from its cursor on another node, without a gap or a repeat', async () => {
    const subscribe = async (node, filter) =>
      (await node.as('gamma').connect()).subscribe(`trades${filter} { cursor quantity }`);
    const before = await subscribe(first, '');
    await leader.trade('alpha', 'beta', 1, '50');
    const [{ cursor }] = await before.take(1);
    await first.trade('alpha', 'beta', 2, '50');
    const after = await subscribe(second, `(after: "${cursor}")`);
    await second.trade('alpha', 'beta', 3, '50');
    expect((await after.take(2)).map(({ quantity }) => quantity)).toEqual([2, 3]);
    expect((await before.take(3)).slice(1)).toEqual(after.items);
  });

  test("a disabled user's sockets end on every node", async () => {
    await leader.addUser('leaver', 'TRADER', 'ALPHA');
    const sockets = await Promise.all([leader, first, second].map((node) => node.as('leaver').connect()));
    await first.operator.must('disableUser', { user: 'leaver' });
    expect((await second.as('leaver').send('{ me { id } }')).status).toBe(401);
    for (const socket of sockets) expect((await socket.closed()).code).toBe(4403);
  });

  test("a socket on a follower takes its own orders along, and no other's", async () => {
    const [ending, staying] = await Promise.all([first, second].map((node) => node.as('alpha').connect(SESSION)));
    const [gone, kept] = [await placeOn(ending), await placeOn(staying)];
    ending.terminate();
    await until(async () => (await statusOf(leader, gone)) === 'CANCELLED');
    expect(await statusOf(leader, kept)).toBe('OPEN');
  });
});

test('a follower that finds the database again later than the leader keeps the orders of its sockets', async () => {
  const databaseUrl = await temporaryDatabase();
  const [near, far] = await Promise.all(times(2, () => PostgresProxy.start(databaseUrl)));
  const leader = await (await new LocalVenue(near.url).start()).furnish();
  const follower = await addFollower(leader, far.url);
  const id = await placeOn(await follower.as('alpha').connect(SESSION));
  const { sequencer } = leader.node.services.sources;
  await until(() => sequencer.nodes.length === 2);

  for (const proxy of [near, far]) proxy.goDown();
  await Promise.all([leader, follower].map((node) => node.readiness(503)));
  near.comeBack();
  await leader.readiness(200);
  for (let surveys = 0; surveys < 2; surveys++) await new Promise((resolve) => sequencer.once('surveyed', resolve));
  far.comeBack();
  await follower.readiness(200);
  expect(await statusOf(follower, id)).toBe('OPEN');
});

test('a leader that stops hands over without a command of a follower failing or changing places', async () => {
  const leader = await startVenue();
  const socket = await (await addFollower(leader)).as('alpha').connect();
  await until(() => leader.node.services.sources.sequencer.nodes.length === 2);
  const placed = [placeOn(socket)];
  await placed[0];
  let hasStopped = false;
  void leader.stop().then(() => (hasStopped = true));
  await until(() => placed.push(placeOn(socket)) && hasStopped);
  expect(await Promise.all(placed)).toEqual(times(placed.length, (index) => String(index + 1)));
});

test.each(['HTTP', 'WebSocket'])('over %s, a reply that fails after its commit does not deny it', async (transport) => {
  const venue = await startVenue();
  const alpha = transport === 'HTTP' ? venue.as('alpha') : await venue.as('alpha').connect();
  const shutdown = `BEGIN RAISE 'Shutting down.' USING ERRCODE = 'admin_shutdown'; END`;
  await venue.sql(`ALTER TABLE products RENAME TO stored;
    CREATE FUNCTION outage() RETURNS SETOF stored LANGUAGE plpgsql AS $$ ${shutdown} $$;
    CREATE VIEW products AS SELECT * FROM outage()`);
  const selection = 'instrument { product { id } }';
  const reply = await alpha.attempt('placeOrder', order('BUY', 1, '80'), `order { ${selection} }`);
  expect(codesOf(reply)).toEqual(['OUTCOME_UNKNOWN']);
  expect(await statusOf(venue, 1)).toBe('OPEN');
  expect(codesOf(await alpha.send(`{ order(id: 1) { ${selection} } }`))).toEqual(['UNAVAILABLE']);
});

describe('in processes of their own', () => {
  const BUY = order('BUY', 1, '80', { requestId: 'once', clientOrderId: 'in flight' });
  const openOrders = async (venue) => venue.operator.list('orders(status: [OPEN])', 'clientOrderId');
  let leader, follower;

  beforeEach(async () => {
    leader = await new SpawnedVenue({ databaseUrl: await temporaryDatabase() }).start();
    follower = await addFollower(await leader.furnish());
  });

  test('a killed leader is replaced: a command in flight happens once, and its sockets lose their orders', async () => {
    await placeOn(await leader.as('beta').connect(SESSION));
    const hold = await leader.holdCommits();
    const socket = await follower.as('alpha').connect();
    const retriable = socket.attempt('placeOrder', BUY);
    await hold.reached();
    // On the socket, the operation's random id would stand in for a requestId.
    const anonymous = follower.as('alpha').attempt('placeOrder', order('BUY', 1, '79'));
    await leader.metricReaches('kontor_queued_instructions', 1);

    await leader.process.kill('SIGKILL');
    await hold.release();

    expect([codesOf(await retriable), codesOf(await anonymous)]).toEqual([[], ['OUTCOME_UNKNOWN']]);
    await until(async () => (await statusOf(follower, 1)) === 'CANCELLED');
    expect(await openOrders(follower)).toEqual([{ clientOrderId: 'in flight' }]);
    await expectMemoryToEqualDatabase(follower);
  });

  test('a frozen leader is replaced, and on waking commits nothing and shows nothing stale', async () => {
    const [trader, reader] = [await leader.as('beta').connect(), await leader.operator.connect()];
    const [{ epoch }] = await leader.sql('SELECT epoch FROM venue');
    let late, book;
    void leader.process.kill('SIGSTOP');
    try {
      book = reader.get(BOOK);
      late = trader.attempt('placeOrder', order('SELL', 1, '90', { requestId: 'late', clientOrderId: 'late' }));
      await follower.as('alpha').must('placeOrder', BUY);
    } finally {
      void leader.process.kill('SIGCONT');
    }

    expect((await book).bids.levels).toEqual([{ price: '80', quantity: 1 }]);
    const isApplied = codesOf(await late).length === 0;
    await leader.place('gamma', 'BUY', 1, '70', { clientOrderId: 'forwarded' });
    expect((await openOrders(leader)).map(({ clientOrderId }) => clientOrderId)).toEqual(
      isApplied ? ['in flight', 'late', 'forwarded'] : ['in flight', 'forwarded'],
    );
    expect(await leader.sql(`SELECT DISTINCT epoch FROM journal WHERE kind = 'placeOrder'`)).toEqual([
      { epoch: epoch + 1 },
    ]);
    expect(await leader.metric('kontor_leader')).toBe(0);
  });
});
