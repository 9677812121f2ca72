import { readFile } from 'node:fs/promises';
import { applyVenueFile } from '../../../src/cli/apply/apply.ts';
import { Client } from '../../support/clients.js';
import { query } from '../../support/postgres.js';
import { schema } from '../../support/root-fields.js';
import { Kontor, temporaryFolder } from '../../support/spawned-venue.js';
import { until } from '../../support/until.js';
import { OPENING, temporaryDatabase, times } from '../../support/venue.js';

/** Starts the demo and reads what it prints. */
async function startDemo(data, settings) {
  const kontor = new Kontor(['demo', '--port', '0', '--data', data, '--clock', OPENING], settings);
  await kontor.printed(/Founding|is open/);
  const [, token, body] = await kontor.printed(/Bearer (\S+)' \\\n +-d '(.+)'\n/);
  const server = { url: await kontor.url() };
  const logins = [...kontor.stdout.matchAll(/^ +([A-Z_]+) +(\S+) +(kontor_\S+)$/gm)];
  const guests = logins.map(([, role, id, own]) => ({ role, id, server, token: own, client: new Client(server, own) }));
  return { kontor, guests, client: new Client(server, token), body };
}

let data;
let leftOver;
let demo;
let now;

const as = (user) => demo.guests.find(({ id }) => id === user).client;
/** The seconds of real time until an instant of the demo's clock, as seen at its start. */
const secondsUntil = (instant) => (Date.parse(instant) - now) / 10_000;
const BOOKING = { account: 'P1', openClose: 'OPEN' };

beforeAll(async () => {
  [data, leftOver] = await Promise.all([temporaryFolder(), temporaryDatabase()]);
  demo = await startDemo(data, { DATABASE_URL: leftOver });
  now = Date.parse((await demo.client.get('clock { now }')).now);
});

test('the demo prints a working token for each role, and a working query', async () => {
  const { guests, client, body } = demo;
  const roles = schema.getType('UserRole').getValues();
  expect(new Set(guests.map(({ role }) => role))).toEqual(new Set(roles.map(({ name }) => name)));
  for (const { client: guest, id, role } of guests) expect(await guest.get('me { id role }')).toEqual({ id, role });
  const first = await client.post(body);
  expect([first.errors, first.data.orderBook.bids.levels.length > 0]).toEqual([undefined, true]);
  const commodities = (await client.list('instruments', 'product { commodity }')).map(
    ({ product }) => product.commodity,
  );
  expect(commodities).toEqual(expect.arrayContaining(['POWER', 'NATURAL_GAS', 'EMISSIONS']));
});

test('the venue is that of the shipped file, the limits of every holder included', async () => {
  const text = await readFile(new URL('../../../examples/demo-venue.yaml', import.meta.url), 'utf8');
  const { server, token } = demo.guests.find(({ role }) => role === 'SUPERVISION');
  expect(await applyVenueFile(text, { url: server.url, token, dryRun: true })).toMatchObject({
    changes: [],
    waiting: [],
  });
});

test('the markets have curves, a past, implied prices and gas to click', async () => {
  const { client } = demo;
  const curveOf = async (product) =>
    (await client.list(`instruments(product: "${product}", phase: [TRADING])`, 'id tenor settlementPrice')).filter(
      ({ tenor }) => tenor,
    );
  for (const product of ['DE-MONTH', 'DE-QUARTER', 'TTF-MONTH']) {
    const prices = (await curveOf(product)).map(({ settlementPrice }) => settlementPrice);
    expect(prices).toEqual(times(4, () => expect.any(String)));
  }
  const [{ id }] = await curveOf('DE-MONTH');
  const [from, to] = [now - 3_600_000, now].map((instant) => new Date(instant).toISOString());
  const candles = await client.get(
    `candles(instrument: "${id}", interval: MINUTE, from: "${from}", to: "${to}") { close }`,
  );
  expect(candles.length).toBeGreaterThan(15);
  expect((await client.list(`settlementPrices(instrument: "${id}")`, 'date')).length).toBeGreaterThan(4);
  await until(
    async () => (await client.get(`orderBook(instrument: "${id}") { bids { implied { price } } }`)).bids.implied,
  );

  const [gas] = await curveOf('PEG');
  await until(async () => {
    const [entry] = (await client.get(`orderBook(instrument: "${gas.id}") { asks { entries { id price } } }`)).asks
      .entries;
    const click = entry && { entry: entry.id, price: entry.price, quantity: 1, account: 'P1' };
    return click && (await client.mutate('aggressOrder', click)).rejection === null;
  });
});

test('the trader has orders, positions, limit use and auction results, and time to bid', async () => {
  const trader = as('utility-trader');
  const { positionUse, positionLimits } = await trader.get(
    'limits { positionUse { product { id } } positionLimits { product { id } } }',
  );
  expect(positionUse).toEqual(expect.arrayContaining(positionLimits));
  expect(await trader.list('orders(status: [OPEN])')).not.toEqual([]);
  expect(await trader.get('positions { long }')).not.toEqual([]);
  const result = { clearingPrice: expect.any(String) };
  expect(await trader.list('auctions(status: [CLEARED])', 'market result { clearingPrice }')).toEqual([
    { market: 'PRIMARY', result },
    { market: 'SECONDARY', result },
  ]);
  const [call] = await trader.list('auctions(status: [CALL], market: PRIMARY)', 'id closesAt');
  expect(secondsUntil(call.closesAt)).toBeGreaterThan(300);
  await trader.must('placeBid', { auction: call.id, price: '74', quantity: 500, account: 'P1' });
});

test('the trader has a registration to confirm, a give-up to take and a trade to object to', async () => {
  const trader = as('utility-trader');
  const [registration] = await trader.list('registrations(status: [PENDING])');
  await trader.must('confirmRegistration', { registration: registration.id, ...BOOKING });
  const [giveUp] = await trader.list('giveUps(status: [PENDING])');
  await trader.must('acceptGiveUp', { giveUp: giveUp.id, ...BOOKING });
  const fills = await trader.list('fills(newestFirst: true)', 'trade { id kind }');
  const { trade } = fills.find((fill) => fill.trade.kind === 'ORDER_BOOK');
  await trader.must('raiseObjection', { trade: trade.id, ground: 'ENTRY_MISTAKE', reason: 'A slip.' });
});

test('the broker has mandates, registrations and a volume auction with time to run', async () => {
  const broker = as('broker-stp');
  const mandates = await broker.list('mandates', 'autoConfirms');
  expect(new Set(mandates.map(({ autoConfirms }) => autoConfirms))).toEqual(new Set([true, false]));
  const statuses = (await broker.list('registrations', 'status')).map(({ status }) => status);
  expect(statuses).toEqual(expect.arrayContaining(['PENDING', 'IN_AUCTION', 'CONCLUDED']));
  const [latest] = await broker.list('volumeAuctions(running: true, newestFirst: true)', 'endsAt');
  expect(secondsUntil(latest.endsAt)).toBeGreaterThan(45);
});

test('supervision has an objection to decide, a halt to lift and an auction calendar', async () => {
  const supervision = as('supervision');
  const [objection] = await supervision.list('objections(status: [PENDING])', 'id raisedBy { id } overdue');
  expect(objection).toMatchObject({ raisedBy: { id: 'FUND' }, overdue: false });
  await supervision.must('decideObjection', { objection: objection.id, uphold: true, reason: 'A plain mistake.' });
  const [halt] = await supervision.get('halts { scope subject }');
  await supervision.must('resume', { ...halt, reason: 'Checked.' });
  expect(await supervision.get('product(id: "DE-YEAR") { announcedChange { tickSize } }')).toEqual({
    announcedChange: { tickSize: '0.005' },
  });
  expect(await supervision.list('auctions(market: PRIMARY, status: [SCHEDULED])')).toHaveLength(5);
});

test('supervision sees a corrected trade and a contract that is being delisted', async () => {
  const supervision = as('supervision');
  expect(await supervision.list('corrections(status: [APPLIED])')).not.toEqual([]);
  const years = await supervision.list('instruments(product: "DE-YEAR")', 'tenor delisting { price }');
  expect(years.filter(({ tenor, delisting }) => tenor && delisting)).toHaveLength(1);
});

test('surveillance has alerts of several kinds, and a case', async () => {
  const analyst = as('surveillance');
  const kinds = async () => new Set((await analyst.list('alerts(member: "ROGUE")', 'kind')).map(({ kind }) => kind));
  await until(async () => (await kinds()).size >= 4);
  const { alerts } = await until(async () => (await analyst.list('cases(status: [OPEN])', 'alerts { id }'))[0]);
  expect(alerts).toHaveLength(3);
});

test('the demo leaves DATABASE_URL alone, and goes on after a restart', async () => {
  const { kontor, client } = demo;
  const trades = await client.list('trades', 'id price executedAt');
  expect([await kontor.kill('SIGINT'), kontor.stderr]).toEqual([0, '']);
  expect(await query(leftOver, `SELECT 1 FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);

  const again = await startDemo(data);
  expect(await again.client.list(`trades(first: ${trades.length})`, 'id price executedAt')).toEqual(trades);
  const socket = await again.client.connect();
  const [next] = await (await socket.subscribe('trades { id }')).take(1);
  expect(Number(next.id)).toBeGreaterThan(trades.length);
});
