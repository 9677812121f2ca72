import { useExistingPostgres, useReplica } from '../../../src/cli/existing-postgres.ts';
import { withConnection, withSnapshot } from '../../../src/store/connections/connect.ts';
import { openDatabase } from '../../../src/store/connections/database.ts';
import { lockKey, scopedName } from '../../../src/store/connections/scope.ts';
import { migrate } from '../../../src/store/tables/migrate.ts';
import { verifyJournal } from '../../../src/store/verification/verify-journal.ts';
import { Watcher } from '../../../src/surveillance/watcher/watcher.ts';
import { defer } from '../../support/cleanup.js';
import { LocalVenue } from '../../support/local-venue.js';
import { query } from '../../support/postgres.js';
import { until } from '../../support/until.js';
import { OPENING, temporaryDatabase } from '../../support/venue.js';
import { ODD_SETTINGS, setDefaults } from './odd-settings.js';

const inSchema = (url, schema) => `${url}?schema=${encodeURIComponent(schema)}`;
const schemaFound = async (url) => new URL((await useExistingPostgres(url)).url).searchParams.get('schema');
const refusal = (promise) =>
  promise.then(
    () => 'No refusal.',
    ({ cause }) => cause.message,
  );

describe('on a database with odd settings', () => {
  let url;
  beforeAll(async () => {
    url = await temporaryDatabase();
    await setDefaults(url, { ...ODD_SETTINGS, transaction_timeout: '1h' });
  });

  const SAMPLE = `
    SELECT '2027-06-01 08:00Z'::timestamptz::text AS instant, '01/02/2027'::date::text AS date,
      interval '1 day 2 hours'::text AS interval, (0.1::float8 + 0.2)::text AS float, 'ä€'::bytea::text AS bytes,
      'a\\b' AS backslash, ('{NULL}'::text[])[1] AS element, 1 = NULL AS comparison,
      current_setting('lock_timeout') AS locks, current_setting('idle_session_timeout') AS idle,
      current_setting('transaction_timeout') AS transactions, current_setting('synchronous_commit') AS commit,
      current_setting('default_transaction_isolation') AS isolation, current_schema()::text AS schema`;
  const readWith = async (client) => (await client.query(SAMPLE)).rows;

  test.each([
    ['a session', () => withConnection(url, readWith)],
    ['a snapshot', () => withSnapshot(url, readWith)],
    [
      'a pool',
      () => {
        const db = openDatabase(`${url}?lock_timeout=1&client_encoding=latin1&options=-c TimeZone=Asia/Tokyo`, 1);
        defer(() => db.$disconnect());
        return db.$queryRawUnsafe(SAMPLE);
      },
    ],
  ])('%s reads and writes values as the code assumes', async (_, read) => {
    expect(await read()).toEqual([
      {
        instant: '2027-06-01 08:00:00+00',
        date: '2027-01-02',
        interval: '1 day 02:00:00',
        float: '0.30000000000000004',
        bytes: '\\xc3a4e282ac',
        backslash: 'a\\b',
        element: null,
        comparison: null,
        locks: '0',
        idle: '0',
        transactions: '0',
        commit: 'on',
        isolation: 'read committed',
        schema: 'public',
      },
    ]);
  });

  test('a venue trades, starts again, and keeps its instants', async () => {
    const venue = await (await new LocalVenue((await useExistingPostgres(url)).url).start()).furnish();
    await venue.trade('alpha', 'beta', 1, '80');
    await venue.restart();
    const { nodes } = await venue.operator.get('trades { nodes { executedAt } }');
    expect(nodes.map(({ executedAt }) => Date.parse(executedAt))).toEqual([Date.parse(OPENING)]);
    expect((await verifyJournal(url)).findings).toEqual([]);
  });
});

test.each(['local', 'remote_write', 'remote_apply'])('synchronous_commit = %s is left as it is', async (level) => {
  const url = `${process.env.KONTOR_TEST_POSTGRES_URL}?options=-c synchronous_commit=${level}`;
  const { rows } = await withConnection(url, (client) => client.query('SHOW synchronous_commit'));
  expect(rows).toEqual([{ synchronous_commit: level }]);
});

test('two venues share a database, each with its own tables, leader, followers and watcher', async () => {
  const url = await temporaryDatabase();
  const venues = [];
  for (const schema of ['public', `Gas "Süd"; a.b, $1 'c' \\`]) {
    const { url: databaseUrl } = await useExistingPostgres(inSchema(url, schema));
    const venue = await (await new LocalVenue(databaseUrl).start()).furnish();
    const watcher = new Watcher({ databaseUrl, onFailure: (error) => venue.logs.push(error) });
    defer(() => watcher.stop());
    venues.push(venue);
  }

  for (const [index, venue] of venues.entries()) {
    const follower = await venue.addNode();
    await follower.node.ready;
    await follower.trade('alpha', 'beta', 1, String(80 + index));
  }
  for (const [index, venue] of venues.entries()) {
    const { db } = venue.node.services.sources;
    const { nodes } = await venue.operator.get('orders(status: [FILLED]) { nodes { price } }');
    expect(nodes.map(({ price }) => Number(price))).toEqual([80 + index, 80 + index]);
    await until(async () => (await db.auditRecord.count()) > 0);
    expect((await verifyJournal(venue.databaseUrl)).findings).toEqual([]);
  }
  const sessions = `SELECT split_part(application_name, ' ', 1) AS name, count(*)::int FROM pg_stat_activity
    WHERE datname = current_database() AND application_name LIKE 'kontor-node%' GROUP BY 1 ORDER BY 1`;
  expect((await query(url, sessions)).map(({ count }) => count)).toEqual([2, 2]);
});

test('a venue in public has the locks and names of the first release', () => {
  for (const url of ['postgres://host/db', 'postgres://host/db?schema=public']) {
    expect(['migration', 'leader', 'watcher'].map((lock) => lockKey(url, lock))).toEqual(
      [1, 2, 3].map((half) => [0x4b4f4e54, half]),
    );
    expect(scopedName(url, 'kontor')).toBe('kontor');
  }
});

describe('finding the venue', () => {
  let url;
  const withPath = (path) => `${url}?options=-c search_path=${path}`;
  const asOfFirstRelease = async () => {
    const [{ comment }] = await query(url, "SELECT obj_description('_prisma_migrations'::regclass) AS comment");
    await query(url, 'COMMENT ON TABLE _prisma_migrations IS NULL');
    defer(() => query(url, `COMMENT ON TABLE _prisma_migrations IS '${comment}'`));
  };
  beforeAll(async () => {
    url = await temporaryDatabase();
    await migrate(url);
    await query(url, 'CREATE SCHEMA empty');
  });

  test('without ?schema= it is the first schema of the search_path', async () => {
    expect(await schemaFound(url)).toBe('public');
    expect(await schemaFound(withPath('empty'))).toBe('empty');
    expect(await refusal(useExistingPostgres(withPath('missing')))).toMatch(/No schema on its search_path/);
  });

  test('a venue further along the path is neither served nor passed over', async () => {
    expect(await refusal(useExistingPostgres(withPath('empty,public')))).toMatch(/begins with empty.*venue in public/);
  });

  test('a venue of the first release is found wherever public is on the path', async () => {
    await asOfFirstRelease();
    expect(await schemaFound(withPath('empty,public'))).toBe('public');
  });

  test('a ?schema= that the first release ignored does not found an empty venue', async () => {
    expect(await schemaFound(inSchema(url, 'missing'))).toBe('missing');
    await asOfFirstRelease();
    expect(await refusal(useExistingPostgres(inSchema(url, 'missing')))).toMatch(/Open that with \?schema=public/);
    expect(await refusal(useExistingPostgres(inSchema(url, 'empty')))).toMatch(/no venue in empty, but one in public/);
    expect(await schemaFound(inSchema(url, 'public'))).toBe('public');
  });

  test('a second venue beside one of the first release is asked for once, even if its tables exist', async () => {
    await asOfFirstRelease();
    const second = inSchema(url, 'second');
    await migrate(second);
    expect(await refusal(useExistingPostgres(second))).toMatch(/add &new_venue=true/);
    await new LocalVenue((await useExistingPostgres(`${second}&new_venue=true`)).url).start();
    expect(await schemaFound(second)).toBe('second');
  });

  test('verifying an empty schema does not verify its neighbour', async () => {
    await expect(verifyJournal(inSchema(url, 'empty'))).rejects.toThrow('holds no venue');
  });

  test.each([
    [`schema=${'ä'.repeat(32)}`, /at most 63 bytes/],
    ['schema=pg_temp', /reserves/],
    ['schema=$user', /reserves/],
    ['schema=a%00b', /control character/],
    ['schema=a&schema=b', /more than one/],
  ])('?%s is refused', async (parameters, message) => {
    expect(await refusal(useExistingPostgres(`${url}?${parameters}`))).toMatch(message);
  });

  test("a replica takes the primary's schema, even while it is out of reach", async () => {
    const [primary, absent] = [inSchema(url, 'empty'), `${url}_absent`];
    expect(await useReplica(absent, primary)).toBe(inSchema(absent, 'empty'));
    expect(await refusal(useReplica(inSchema(url, 'public'), primary))).toMatch(/venue's schema, empty/);
  });
});
