import { Requests } from '../../src/sequencer/loop/requests.ts';
import { loadExchange } from '../../src/store/loading/load.ts';
import { findInChunks, MAX_KEYS_PER_QUERY } from '../../src/store/queries/chunks.ts';
import { LeaderConnection } from '../../src/store/turn/leader-connection.ts';
import { defer } from '../support/cleanup.js';
import { startVenue } from '../support/local-venue.js';
import { until } from '../support/until.js';
import { times } from '../support/venue.js';

/** One more than Prisma sends in a query. */
const MANY = 32_767;

test('any number of keys is looked up, each once, and never too many at a time', async () => {
  const keys = times(70_001, (index) => index);
  const sizes = [];
  const found = await findInChunks([...keys, 0], (chunk) => {
    sizes.push(chunk.in.length);
    return Promise.resolve(chunk.in);
  });
  expect(found.join()).toBe(keys.join());
  expect(Math.max(...sizes)).toBe(MAX_KEYS_PER_QUERY);
});

test('a venue with more live instruments than a query has values loads again, with its positions', async () => {
  const venue = await startVenue();
  const { db, sequencer } = venue.node.services.sources;
  await venue.sql(
    `INSERT INTO instruments SELECT copy.* FROM instruments AS original, generate_series(1, $1::int) AS number,
       jsonb_populate_record(original, jsonb_build_object('id', 'A' || number)) AS copy WHERE original.id = 'AUG'`,
    [MANY],
  );
  await venue.operator.must('amendProduct', { product: 'POWER', marginPerContract: '100' });
  await venue.trade('alpha', 'beta', 3, '80');

  const exchange = await loadExchange(db);
  expect(exchange.orderBook(`A${MANY}`, 1)).toBeDefined();
  const limits = await sequencer.view('limits', 'ALPHA');
  expect(JSON.stringify(limits)).toMatch(/"exposure":"300"/);
  expect(exchange.limits('ALPHA')).toEqual(limits);
});

test('a venue starts although reading one table takes longer than a connection may be silent', async () => {
  const venue = await startVenue();
  await venue.stop();
  await venue.sql(`
    ALTER TABLE halts RENAME TO stored_halts;
    CREATE FUNCTION slow_halts() RETURNS SETOF stored_halts LANGUAGE sql
      AS 'SELECT pg_sleep(1.2); SELECT * FROM stored_halts';
    CREATE VIEW halts AS SELECT * FROM slow_halts()`);
  await venue.restart({ sequencerLimits: { silenceMilliseconds: 1000 } });
  expect(venue.logs.some(({ err }) => /timeout/.test(err?.message))).toBe(true);
  expect(venue.node.services.sources.sequencer.isLeading).toBe(true);
});

test('no ping, whose patience is that of a small statement, waits behind a commit', async () => {
  const venue = await startVenue();
  const exchange = await loadExchange(venue.node.services.sources.db);
  await venue.stop();
  const connection = await until(() => LeaderConnection.acquire(venue.databaseUrl, 'test', () => undefined));
  defer(() => connection.close());
  const sent = [];
  const query = connection.client.query.bind(connection.client);
  connection.client.query = (statement) => sent.push(statement) && query(statement);

  await connection.begin([]);
  const committed = connection.commit(exchange.takeChanges(), new Requests([]).receipts);
  connection.keepAlive();
  await committed;
  expect(sent).not.toContain('');
  connection.keepAlive();
  expect(sent.at(-1)).toBe('');
});
