import assert from 'node:assert/strict';
import { http } from '../support/clients.js';
import { BOOKS, enterOpenOrders, OPEN_ORDERS, ORDERS_PER_TRADE, timeOf, tradeDays } from '../support/history.js';
import { median } from '../support/measure.js';
import { pagesOf } from '../support/pages.js';
import { comparison, inMilliseconds, whole } from '../support/report.js';
import { SERVE } from '../support/server-process.js';
import { foundVenue, listInstruments } from '../support/venue.js';

/** The days of each history, by the name of its database. */
const DAYS = { long_history: 100, usual_history: 10 };
const NAMES = Object.keys(DAYS);
const ARGS = [...SERVE, '--clock', timeOf(-1)];
const STARTS = 3;
const READS = 21;
const BOUND = { atMost: 1.5 };

/** The long history begins as a copy of the usual one. Returns the trader's token. */
async function build(lab, ordersPerDay) {
  const usual = await lab.startAnew('usual_history', ARGS);
  const trader = await foundVenue(usual);
  await listInstruments(usual, BOOKS);
  await enterOpenOrders(trader);
  await tradeDays(usual, trader, [0, DAYS.usual_history], ordersPerDay);
  await finish(usual, ordersPerDay);

  await lab.admin.query('CREATE DATABASE long_history TEMPLATE usual_history');
  const long = await lab.start('long_history', ARGS);
  await tradeDays(long, { ...long, token: trader.token }, [DAYS.usual_history, DAYS.long_history], ordersPerDay);
  await finish(long, ordersPerDay);
  await lab.admin.query('CHECKPOINT');
  return trader.token;
}

async function finish({ name, sql, stop }, ordersPerDay) {
  // What autovacuum would have done in all those days.
  await sql.query('VACUUM ANALYZE');
  const { rows } = await sql.query(`
    SELECT count("closedAt")::int AS closed, (count(*) - count("closedAt"))::int AS open,
      (SELECT count(*)::int FROM trades) AS trades FROM orders`);
  const closed = DAYS[name] * ordersPerDay;
  assert.deepEqual(rows[0], { closed, open: OPEN_ORDERS, trades: closed / ORDERS_PER_TRADE });
  await stop();
}

/** The medians of what `measure` gives for each history. They take turns, so that a busy spell hits both. */
async function inTurns(count, measure) {
  const samples = NAMES.map(() => []);
  for (let round = 0; round < count; round++) {
    for (const index of NAMES.keys()) samples[index].push(await measure(index));
  }
  return samples.map(median);
}

async function ask(server, query) {
  const client = http.connect(server);
  return client.send(query).finally(client.close);
}

async function timePage(servers, token, pages) {
  const clients = servers.map((server) => http.connect(pages[0].isSupervised ? server : { ...server, token }));
  const lengths = new Set();
  const times = await inTurns(READS, async (index) => {
    const started = performance.now();
    const reply = await clients[index].send(pages[index].query);
    lengths.add((reply.nodes ?? reply).length);
    return performance.now() - started;
  }).finally(() => clients.forEach((client) => client.close()));
  assert(lengths.size === 1 && !lengths.has(0), `${pages[0].title}: the pages have ${[...lengths]} rows.`);
  return times;
}

export default async function history(lab, { sizes }) {
  const ordersPerDay = sizes.history / DAYS.long_history;
  assert(sizes.history % 100_000 === 0, '--history must be a multiple of 100,000.');
  const token = await build(lab, ordersPerDay);

  const servers = [];
  const starts = await inTurns(STARTS, async (index) => {
    await servers[index]?.stop();
    servers[index] = await lab.start(NAMES[index], ARGS);
    const { bids } = await ask(
      servers[index],
      `{ orderBook(instrument: "${BOOKS[0]}") { bids { levels { quantity } } } }`,
    );
    assert.deepEqual(bids.levels, [{ quantity: OPEN_ORDERS }], 'The open orders were not loaded.');
    return servers[index].startMilliseconds;
  });
  const bytes = await inTurns(1, async (index) => (await servers[index].usage({ withMemory: true })).liveBytes);

  const after = `after ${whole(sizes.history)} orders, beside ${whole(DAYS.usual_history * ordersPerDay)}`;
  const rows = [
    comparison(`Start-up ${after}`, starts, inMilliseconds, BOUND),
    comparison(`Memory ${after}`, bytes, (count) => `${whole(count / 1e6)} MB`, BOUND),
  ];
  const [longPages, usualPages] = NAMES.map((name) => pagesOf(DAYS[name], ordersPerDay));
  for (const [index, page] of longPages.entries()) {
    rows.push(
      comparison(`… ${page.title}`, await timePage(servers, token, [page, usualPages[index]]), inMilliseconds, BOUND),
    );
  }
  await Promise.all(servers.map((server) => server.stop()));
  return rows;
}
