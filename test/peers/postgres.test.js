import { join } from 'node:path';
import { useExistingPostgres, useReplica } from '../../src/cli/existing-postgres.ts';
import { openDatabase } from '../../src/store/connections/database.ts';
import { ODD_SETTINGS, setDefaults } from '../store/connections/odd-settings.js';
import { defer } from '../support/cleanup.js';
import { LocalVenue } from '../support/local-venue.js';
import { query } from '../support/postgres.js';
import { Kontor, SpawnedVenue } from '../support/spawned-venue.js';
import { until } from '../support/until.js';
import { OPENING, times } from '../support/venue.js';
import { programFolder, runPostgres, startPgBouncer, startPostgres, startStandby } from './programs.js';

const SERVER_SETTINGS = { TimeZone: 'Europe/Berlin', DateStyle: 'SQL, DMY' };

let postgres;
let databases = 0;
beforeAll(async () => {
  postgres = await startPostgres(SERVER_SETTINGS);
});

async function newDatabase(terms = '') {
  const name = `venue_${++databases}`;
  await query(postgres.url, `CREATE DATABASE ${name} ${terms}`);
  return new URL(`/${name}`, postgres.url).href;
}

async function openAndTrade(databaseUrl, price, settings) {
  const venue = await (await new SpawnedVenue({ databaseUrl, settings }).start()).furnish();
  await venue.trade('alpha', 'beta', 1, String(price));
  return venue;
}

async function expectTrades(venue, ...prices) {
  const { nodes } = await venue.operator.get('trades { nodes { price executedAt } }');
  const trades = nodes.map(({ price, executedAt }) => [Number(price), Date.parse(executedAt)]);
  expect(trades.sort()).toEqual(prices.map((price) => [price, Date.parse(OPENING)]));
  expect(Date.parse((await venue.operator.get('clock { now }')).now)).toBe(Date.parse(OPENING));
}

async function expectSoundJournal(DATABASE_URL) {
  const kontor = new Kontor(['verify', 'journal'], { DATABASE_URL });
  await kontor.exited;
  expect(kontor.stderr + kontor.stdout).toMatch(/^The journal in DATABASE_URL is whole/);
}

const verdictOn = (promise) =>
  promise.then(
    () => 'Accepted.',
    ({ cause }) => cause.message ?? cause,
  );

describe('PgBouncer', () => {
  test('in session mode, a venue in a schema of an odd database trades, and outlives its leader', async () => {
    const url = await newDatabase();
    await setDefaults(url, ODD_SETTINGS);
    const databaseUrl = `${await startPgBouncer(url, { pool_mode: 'session' })}?schema=Power`;
    const leader = await openAndTrade(databaseUrl, 80);
    const follower = await Object.assign(new SpawnedVenue({ databaseUrl }), { tokens: leader.tokens }).start();
    await follower.trade('alpha', 'beta', 1, '81');

    await leader.process.kill('SIGKILL');
    await follower.metricReaches('kontor_leader', 1);
    await follower.readiness(200);
    await follower.trade('alpha', 'beta', 1, '82');

    await expectTrades(follower, 80, 81, 82);
    await until(async () => (await query(url, 'SELECT FROM "Power".audit_records')).length > 0);
    await expectSoundJournal(databaseUrl);
    await expectSoundJournal(`${await startPgBouncer(url, { pool_mode: 'transaction' })}?schema=Power`);
  });

  test.each([
    ['transaction', { default_pool_size: 1 }],
    ['transaction', {}],
    ['transaction', { server_round_robin: 1 }],
    ['transaction', { server_reset_query_always: 1 }],
    ['statement', {}],
  ])('%s mode is refused with %j, idle or busy', async (pool_mode, settings) => {
    const url = await startPgBouncer(postgres.url, { pool_mode, ...settings });
    const refusal = /pooler in transaction or statement mode/;
    const keepBusy = () => Promise.all(times(5, () => query(url, 'SELECT pg_sleep(0.05)')));
    expect(await verdictOn(useExistingPostgres(url))).toMatch(refusal);
    const [whileBusy] = await Promise.all([verdictOn(useExistingPostgres(url)), keepBusy()]);
    expect(whileBusy).toMatch(refusal);
    expect(await verdictOn(useExistingPostgres(url))).toMatch(refusal);
    expect(await verdictOn(useReplica(url, postgres.url))).toMatch(refusal);
  });

  test('a replica that was not tested at the start is tested before it serves a list', async () => {
    const url = await newDatabase();
    const replicaUrl = await startPgBouncer(url, { pool_mode: 'transaction' });
    const venue = await (await new LocalVenue(url, { replicaUrl }).start()).furnish();
    const { err } = await until(async () => {
      expect(await venue.operator.list('trades')).toEqual([]);
      return venue.logs.find(({ msg }) => msg.startsWith('Cannot use the replica'));
    });
    expect(err.message).toMatch(/pooler in transaction or statement mode/);
  });

  test('a refusal is one line, and leaves the database empty', async () => {
    const url = await newDatabase();
    const kontor = new Kontor(['serve', '--port', '0'], {
      DATABASE_URL: await startPgBouncer(url, { pool_mode: 'transaction' }),
    });
    expect(await kontor.exited).toBe(1);
    expect(kontor.stderr).toMatch(/^.*DATABASE_URL.*Use session mode.*\n$/);
    expect(await query(url, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  });

  test('a search_path that it drops does not lead to the venue in public', async () => {
    const url = await startPgBouncer(postgres.url, { pool_mode: 'session', ignore_startup_parameters: 'options' });
    expect(await verdictOn(useExistingPostgres(`${url}?options=-c search_path=gas`))).toMatch(/has dropped/);
  });
});

test('a dump restores under another schema name, and the venue goes on', async () => {
  const [url, copyUrl, dump] = [await newDatabase(), await newDatabase(), join(await programFolder(), 'dump')];
  const { tokens } = await openAndTrade(`${url}?schema=gas`, 80);
  await runPostgres('pg_dump', '-d', url, '--schema=gas', '--format=custom', '-f', dump);
  await runPostgres('pg_restore', '-d', copyUrl, '--exit-on-error', dump);
  await query(copyUrl, 'ALTER SCHEMA gas RENAME TO restored');

  const databaseUrl = `${copyUrl}?schema=restored`;
  const restored = await Object.assign(new SpawnedVenue({ databaseUrl }), { tokens }).start();
  await restored.trade('alpha', 'beta', 1, '81');
  await expectTrades(restored, 80, 81);
  await expectSoundJournal(databaseUrl);
});

test('a standby is refused as DATABASE_URL, and serves as a replica and for verification', async () => {
  const url = await newDatabase();
  const standbyUrl = new URL(new URL(url).pathname, await startStandby(postgres.url, SERVER_SETTINGS)).href;
  expect(await verdictOn(useExistingPostgres(standbyUrl))).toMatch(/read-only standby/);

  const venue = await openAndTrade(`${url}?schema=gas`, 80, { KONTOR_REPLICA_URL: standbyUrl });
  await expectTrades(venue, 80);
  const replica = openDatabase(await useReplica(standbyUrl, venue.databaseUrl), 1);
  defer(() => replica.$disconnect());
  // Until the standby has replayed the migrations, it has no such table.
  const { executedAt } = await until(() => replica.trade.findFirst().catch(() => null));
  expect(executedAt.getTime()).toBe(Date.parse(OPENING));
  await expectSoundJournal(`${standbyUrl}?schema=gas`);
});

test('a database that is not in UTF-8 is refused', async () => {
  const url = await newDatabase("TEMPLATE template0 ENCODING 'LATIN1'");
  expect(await verdictOn(useExistingPostgres(url))).toBe('Its encoding is LATIN1; create it with UTF8.');
});

test.each([
  ['localhost', 'sslmode=verify-full&sslrootcert=CA', /^Accepted/],
  ['localhost', 'sslmode=verify-full', /not trusted/],
  ['localhost', 'sslmode=require', /not trusted/],
  ['localhost', 'sslmode=prefer', /not trusted/],
  ['127.0.0.1', 'sslmode=verify-ca&sslrootcert=CA', /does not match/],
  ['127.0.0.1', 'sslmode=no-verify', /^Accepted/],
  ['127.0.0.1', 'sslmode=require&uselibpqcompat=true', /^Accepted/],
])('TLS to %s with %s: %s', async (hostname, parameters, verdict) => {
  const url = Object.assign(new URL(postgres.url), {
    hostname,
    search: parameters.replace('CA', postgres.certificate),
  });
  expect(await verdictOn(useExistingPostgres(url.href))).toMatch(verdict);
});
