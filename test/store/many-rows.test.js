import { findInChunks, MAX_KEYS_PER_QUERY } from '../../src/store/chunks.ts';
import { loadExchange } from '../../src/store/load.ts';
import { startVenue } from '../support/local-venue.js';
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
