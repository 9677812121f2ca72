import { Client } from '../support/clients.js';
import { query } from '../support/postgres.js';
import { schema } from '../support/root-fields.js';
import { Kontor, temporaryFolder } from '../support/spawned-venue.js';
import { until } from '../support/until.js';
import { temporaryDatabase } from '../support/venue.js';

/** Starts the demo and reads what it prints. */
async function startDemo(data, settings) {
  const kontor = new Kontor(['demo', '--port', '0', '--data', data], settings);
  const [, token, body] = await kontor.printed(/Bearer (\S+)' \\\n +-d '(.+)'\n/);
  const server = { url: await kontor.url() };
  const logins = [...kontor.stdout.matchAll(/^ +([A-Z_]+) +(\S+) +(kontor_\S+)$/gm)];
  const guests = logins.map(([, role, id, own]) => ({ role, id, client: new Client(server, own) }));
  return { kontor, guests, client: new Client(server, token), body };
}

test('the demo prints working tokens and a working query, trades, and goes on after a restart', async () => {
  const [data, leftOver] = await Promise.all([temporaryFolder(), temporaryDatabase()]);
  const { kontor, guests, client, body } = await startDemo(data, { DATABASE_URL: leftOver });

  const roles = schema.getType('UserRole').getValues();
  expect(new Set(guests.map(({ role }) => role))).toEqual(new Set(roles.map(({ name }) => name)));
  for (const { client: guest, id, role } of guests) expect(await guest.get('me { id role }')).toEqual({ id, role });
  const first = await client.post(body);
  expect([first.errors, first.data.orderBook.bids.levels.length > 0]).toEqual([undefined, true]);
  const commodities = (await client.list('instruments', 'product { commodity }')).map(
    ({ product }) => product.commodity,
  );
  expect(commodities).toEqual(expect.arrayContaining(['POWER', 'NATURAL_GAS', 'EMISSIONS']));

  await until(async () => (await client.list('trades(kind: ORDER_BOOK)')).length > 0);
  const analyst = guests.find(({ role }) => role === 'SURVEILLANCE').client;
  await until(async () => (await analyst.list('alerts(member: "ROGUE")')).length > 0);
  const trades = await client.list('trades', 'id price executedAt');
  expect([await kontor.kill('SIGINT'), kontor.stderr]).toEqual([0, '']);
  expect(await query(leftOver, `SELECT 1 FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);

  const again = await startDemo(data);
  expect(await again.client.list(`trades(first: ${trades.length})`, 'id price executedAt')).toEqual(trades);
  const socket = await again.client.connect();
  const [next] = await (await socket.subscribe('trades { id }')).take(1);
  expect(Number(next.id)).toBeGreaterThan(trades.length);
});
