import { encodeCursor, streamCursor, streamPosition } from '../../src/api/cursors.ts';
import { Watcher } from '../../src/surveillance/watcher/watcher.ts';
import { defer } from '../support/cleanup.js';
import { codesOf } from '../support/clients.js';
import { LocalVenue, startVenue } from '../support/local-venue.js';
import { PostgresProxy } from '../support/postgres-proxy.js';
import { query } from '../support/postgres.js';
import { until } from '../support/until.js';
import { order, temporaryDatabase, times } from '../support/venue.js';
import { caughtUp } from '../surveillance/support/watched-venue.js';

/** Copies all tables. What it returns puts them back in one transaction, and breaks no connection. */
async function backUp(url) {
  const tables = (await query(url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).map(
    ({ tablename }) => `"${tablename}"`,
  );
  const each = (statement) => tables.map(statement).join(';');
  await query(url, `CREATE SCHEMA backup; ${each((table) => `CREATE TABLE backup.${table} AS TABLE ${table}`)}`);
  const refill = each((table) => `DELETE FROM ${table}; INSERT INTO ${table} TABLE backup.${table}`);
  const recount = "SELECT setval('alerts_id_seq', coalesce(max(id), 0) + 1, false) FROM alerts";
  return () => query(url, `SET session_replication_role = replica; ${refill}; ${recount}; DROP SCHEMA backup CASCADE`);
}

/** A node behind a network of its own. */
async function startNode(url, tokens) {
  const network = await PostgresProxy.start(url);
  return Object.assign(await new LocalVenue(network.url, {}, tokens).start(), { network });
}

const codeOf = (error) => error.extensions.code;
const subscribe = async (caller, field) => (await caller.connect()).subscribe(field);
const refusalOf = async (caller, field) => codeOf(await (await subscribe(caller, field)).failure());
const hasLogged = ({ logs }) => logs.some(({ msg }) => msg.startsWith('History has changed'));
const endOf = async (caller, list) => (await caller.get(`${list} { pageInfo { endCursor } }`)).pageInfo.endCursor;

describe('nodes that come back to a longer history, written under the same epoch', () => {
  const nodes = {};
  const before = {};
  let cursors, hanging;

  beforeAll(async () => {
    const url = await temporaryDatabase();
    const first = await (await new LocalVenue(url).start()).furnish();
    await first.trade('alpha', 'beta', 1, '80');
    const { operator } = first;
    const kept = { stream: await operator.get('streamCursor') };
    const restore = await backUp(url);
    await first.stop();

    nodes.leader = await startNode(url, first.tokens);
    nodes.follower = await startNode(url, first.tokens);
    const { leader } = nodes;
    await leader.addUser('eve', 'TRADER', 'ALPHA');
    await leader.trade('eve', 'beta', 1, '81');
    kept.page = await endOf(leader.operator, 'trades(first: 1)');
    kept.names = await endOf(leader.operator, 'users');
    const lost = { stream: await leader.operator.get('streamCursor') };
    for (const list of ['trades', 'orders', 'fills', 'journal']) lost[list] = await endOf(leader.operator, list);
    cursors = { kept, lost };
    for (const [name, node] of Object.entries(nodes)) {
      const socket = await node.as('eve').connect();
      const alerts = await subscribe(node.operator, 'alerts { id }');
      before[name] = { eve: node.as('eve'), socket, alerts, trades: await socket.subscribe('trades { price }') };
    }

    for (const { network } of Object.values(nodes)) network.goDown();
    hanging = Object.values(before).map(({ socket }) => socket.attempt('placeOrder', order('BUY', 7, '7')));
    await restore();
    const other = await new LocalVenue(url, {}, first.tokens).start();
    await other.addUser('eve', 'TRADER', 'GAMMA');
    for (const price of ['90', '91']) await other.trade('eve', 'beta', 1, price);
    nodes.newcomer = other;
    for (const name of Object.keys(before)) nodes[name].network.comeBack();
  });

  describe.each(['leader', 'follower'])('the former %s', (name) => {
    test('refuses a lost token, and lets in the new owner of its id', async () => {
      expect((await before[name].eve.send('{ me { id } }')).data ?? null).toBeNull();
      await until(async () => (await before[name].eve.send('{ me { id } }')).status === 401);
      expect(await nodes[name].as('eve').get('me { member { id } }')).toEqual({ member: { id: 'GAMMA' } });
      expect(hasLogged(nodes[name])).toBe(true);
    });

    test('ends streams with the cause, and then closes their sockets', async () => {
      const { trades, alerts, socket } = before[name];
      expect(codeOf(await trades.failure())).toBe('HISTORY_CHANGED');
      expect(['HISTORY_CHANGED', 'UNAVAILABLE']).toContain(codeOf(await alerts.failure()));
      expect(trades.items).toEqual([]);
      expect(await socket.closed()).toEqual({ code: 1012, reason: expect.stringContaining('HISTORY_CHANGED') });
    });
  });

  test('commands that were waiting are not carried out', async () => {
    // On a slow machine, a command runs out of patience first.
    for (const reply of await Promise.all(hanging))
      expect(codesOf(reply).join()).toMatch(/HISTORY_CHANGED|UNAVAILABLE/);
    expect(await nodes.newcomer.sql('SELECT id FROM orders WHERE quantity = 7')).toEqual([]);
  });

  describe.each(['leader', 'follower', 'newcomer'])('on the %s', (name) => {
    test('a lost cursor is refused', async () => {
      const { operator } = nodes[name];
      const { stream, ...pages } = cursors.lost;
      expect(await refusalOf(operator, `trades(after: "${stream}") { price }`)).toBe('HISTORY_CHANGED');
      for (const [list, after] of Object.entries(pages)) {
        expect(codesOf(await operator.send(`{ ${list}(after: "${after}") { __typename } }`))).toEqual([
          'HISTORY_CHANGED',
        ]);
      }
    });

    test('a cursor that has survived goes on', async () => {
      const { operator } = nodes[name];
      const { stream, page, names } = cursors.kept;
      const since = [{ price: '90' }, { price: '91' }];
      expect(await (await subscribe(operator, `trades(after: "${stream}") { price }`)).take(2)).toEqual(since);
      expect(await operator.list(`trades(after: "${page}")`, 'price')).toEqual(since);
      expect(await operator.list(`users(after: "${names}")`)).toEqual([]);
    });
  });
});

describe('a backup that is restored under open connections', () => {
  let venue;
  beforeAll(async () => {
    venue = await startVenue();
  });

  test('no request of a lost user is answered, not even the first', async () => {
    const requests = [
      (eve) => eve.send('{ me { id } }'),
      (eve) => eve.attempt('publishNotice', { text: 'Still here.' }),
      async (eve) =>
        (
          await fetch(new URL('/exports/trades.csv', venue.url), { headers: { authorization: eve.authorization } })
        ).json(),
    ];
    for (const request of requests) {
      const restore = await backUp(venue.databaseUrl);
      const eve = await venue.addUser('eve', 'SUPERVISION');
      await restore();
      expect(codesOf(await request(eve)).join()).toMatch(/^(HISTORY_CHANGED|UNAUTHENTICATED)$/);
      await venue.readiness(200);
    }
    expect(await venue.operator.list('notices')).toEqual([]);
  });

  test('orders whose deletion with their socket was lost are deleted again', async () => {
    const follower = await venue.addNode();
    await follower.readiness(200);
    const open = async () => (await venue.sql("SELECT id FROM orders WHERE status = 'OPEN'")).length;
    const sockets = await Promise.all(
      [venue, follower].map((node) => node.as('alpha').connect({ cancelOnDisconnect: true })),
    );
    for (const socket of sockets) await socket.must('placeOrder', order('BUY', 1, '70'));
    const restore = await backUp(venue.databaseUrl);
    for (const socket of sockets) socket.terminate();
    await until(async () => (await open()) === 0);
    await restore();
    await until(async () => (await open()) === 0);
    await until(() => hasLogged(venue));
  });

  test('a cursor of another venue is no lost one', async () => {
    await venue.readiness(200);
    const after = await (await new LocalVenue(await temporaryDatabase()).start()).operator.get('streamCursor');
    expect(await refusalOf(venue.operator, `trades(after: "${after}") { id }`)).toBe('BAD_USER_INPUT');
  });
});

test('the watcher forgets lost trades, and the cursor of a lost alert is refused', async () => {
  const venue = await startVenue();
  const failures = [];
  const watcher = new Watcher({
    databaseUrl: venue.databaseUrl,
    onFailure: (error) => failures.push(error.message),
    pace: { retryMilliseconds: 20 },
  });
  defer(() => watcher.stop());
  const cross = (user, count) =>
    venue.placeAll(user, times(count, () => [order('SELL', 1, '80'), order('BUY', 1, '80')]).flat());
  await caughtUp(venue);
  const restore = await backUp(venue.databaseUrl);
  await cross('alpha', 5);
  await caughtUp(venue);
  const [{ id, cursor }] = await venue.operator.list('alerts', 'id cursor');
  const stream = await subscribe(venue.operator, `alerts(after: "${encodeCursor('alerts', 0)}") { id }`);
  await stream.take(1);
  await restore();
  expect(codeOf(await stream.failure())).toBe('HISTORY_CHANGED');
  await until(() => hasLogged(venue));
  await venue.readiness(200);
  await cross('beta', 2);
  await caughtUp(venue);
  expect(failures).toEqual([expect.stringContaining('History has changed')]);
  expect(await venue.operator.list('alerts', 'id findings members { id }')).toEqual([
    { id, findings: 2, members: [{ id: 'BETA' }] },
  ]);
  expect(await refusalOf(venue.operator, `alerts(after: "${cursor}") { id }`)).toBe('HISTORY_CHANGED');
});

test('a cursor from before terms were kept holds up to where they begin', async () => {
  const venue = await startVenue();
  const end = streamPosition(await venue.operator.get('streamCursor'));
  await venue.stop();
  await venue.sql('DELETE FROM terms');
  await venue.start();
  expect(await venue.operator.get('streamCursor')).toBe(Buffer.from(`a stream:${end}`).toString('base64url'));
  await venue.trade('alpha', 'beta', 1, '80');
  const after = (position) => `trades(after: "${streamCursor(position)}") { price }`;
  expect(await (await subscribe(venue.operator, after(end))).take(1)).toEqual([{ price: '80' }]);
  expect(await refusalOf(venue.operator, after(end + 1))).toBe('HISTORY_CHANGED');
});
