import { execFileSync } from 'node:child_process';
import { appendFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../../src/store/embedded-postgres.ts';
import { defer } from '../support/cleanup.js';
import { LocalVenue } from '../support/local-venue.js';
import { query } from '../support/postgres.js';
import { temporaryFolder } from '../support/spawned-venue.js';
import { until } from '../support/until.js';

let venue, replica;

async function startPostgres(folder) {
  const postgres = await startEmbeddedPostgres(folder);
  let stopped;
  const stop = () => (stopped ??= postgres.stop());
  defer(stop);
  return { url: postgres.url, stop };
}

beforeAll(async () => {
  const [original, copy] = [await temporaryFolder(), await temporaryFolder()];
  await (await startPostgres(original)).stop();
  execFileSync('cp', ['-a', join(original, 'postgres'), copy]);
  const primary = await startPostgres(original);
  await writeFile(join(copy, 'postgres/data/standby.signal'), '');
  await appendFile(join(copy, 'postgres/data/postgresql.conf'), `primary_conninfo = '${primary.url}'\n`);
  replica = await startPostgres(copy);
  venue = await (await new LocalVenue(primary.url, { replicaUrl: replica.url }).start()).furnish();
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

test('a replica that is down is passed over', async () => {
  await replica.stop();
  // A new node has no memory of the lag.
  await venue.restart();
  await expectToReadOwnWrite(venue.as('alpha'));
});
