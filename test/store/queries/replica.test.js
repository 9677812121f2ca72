import { startEmbeddedPostgres } from '../../../src/store/embedded/postgres.ts';
import { LocalVenue } from '../../support/local-venue.js';
import { PostgresProxy } from '../../support/postgres-proxy.js';
import { query } from '../../support/postgres.js';
import { Server } from '../../support/standby.js';
import { until } from '../../support/until.js';
import { order, times } from '../../support/venue.js';

let venue, network, primary, replica;

beforeAll(async () => {
  primary = await Server.start(startEmbeddedPostgres);
  [replica, network] = [await primary.addStandby(), await PostgresProxy.start(primary.url)];
  venue = await (await new LocalVenue(network.url, { replicaUrl: replica.url }).start()).furnish();
});

async function expectToReadOwnWrite(caller) {
  const id = await venue.place('alpha', 'BUY', 1, '80');
  expect(await caller.list('orders(newestFirst: true, first: 1)')).toEqual([{ id }]);
}

test.each(['HTTP', 'WebSocket'])('over %s, lists come from the replica and show the last write', async (transport) => {
  const alpha = transport === 'HTTP' ? venue.as('alpha') : await venue.as('alpha').connect();
  const [{ since }] = await query(replica.url, 'SELECT now()::text AS since');
  const lists = `SELECT 1 FROM pg_stat_activity WHERE query LIKE '%"orders"%' AND query_start > $1
    AND pid <> pg_backend_pid()`;
  await until(async () => {
    await expectToReadOwnWrite(alpha);
    return (await query(replica.url, lists, [since])).length > 0;
  });
});

test('a replica that lags is passed over', async () => {
  await query(replica.url, 'SELECT pg_wal_replay_pause()');
  await until(async () => (await query(replica.url, 'SELECT pg_get_wal_replay_pause_state() AS s'))[0].s === 'paused');
  await expectToReadOwnWrite(venue.as('alpha'));
  await query(replica.url, 'SELECT pg_wal_replay_resume()');
});

test('a replica that is ahead on the timeline of a former primary serves nothing', async () => {
  const standby = await primary.addStandby();
  const switchTo = async ({ url }) => {
    await venue.stop();
    network.leadTo(url);
    await venue.start();
  };
  standby.link.goDown();
  await venue.trade('beta', 'gamma', 1, '85');
  await venue.placeAll(
    'beta',
    times(500, () => order('BUY', 1, '1')),
  );
  await replica.catchUpWith(primary);
  await standby.promote();
  await switchTo(standby);
  expect(await venue.operator.list('trades')).toEqual([]);
  await switchTo(primary);
});

test('a replica that is down is passed over', async () => {
  await replica.stop();
  // A new node has no memory of the lag.
  await venue.restart();
  await expectToReadOwnWrite(venue.as('alpha'));
});
