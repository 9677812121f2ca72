import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { openDatabase } from '../../dist/store/connections/database.js';
import { ensureVenue } from '../../dist/store/loading/venue.js';
import { migrate } from '../../dist/store/tables/migrate.js';
import { LeaderConnection } from '../../dist/store/turn/leader-connection.js';
import { Archive } from '../../dist/surveillance/audit/archive.js';
import { Watcher } from '../../dist/surveillance/watcher/watcher.js';
import { seededFlow } from '../flows/seeded.js';
import { http } from '../support/clients.js';
import { median } from '../support/measure.js';
import { comparison, inMilliseconds, perSecond, whole } from '../support/report.js';
import { SERVE } from '../support/server-process.js';
import { spreadOverMembers } from '../surveillance/background.js';
import { Dice } from '../surveillance/dice.js';
import { OPENING, Stage } from '../surveillance/stage.js';

const BOOKS = ['a', 'b', 'c', 'd'];
const ENTRY_MILLISECONDS = 10;
const ENTRIES_PER_TURN = 2000;
const READS = 41;
const BOUND = { atMost: 2 };

const timeOf = (entries) => new Date(OPENING + Math.round(entries) * ENTRY_MILLISECONDS).toISOString();
const search = (filter) => (from) =>
  `{ auditTrail(${filter} at: { from: "${from}" }) { nodes { id at kind member { id } price quantity } } }`;

/** Each takes an instant. */
const QUERIES = {
  '`auditTrail` from an instant': search(''),
  '`auditTrail` of a member': search('member: "M7"'),
  '`auditTrail` of a user in an instrument': search('user: "M7" instrument: "b"'),
  '`auditTrail` of one kind': search('kind: MODIFIED'),
  '`orderBookAt`': (at) => `{ orderBookAt(instrument: "b", at: "${at}") { bids { entries { price order { id } } } } }`,
};

/** Writes a journal of one order command to an entry, as the loop would but without the API, and has it watched. */
async function build(lab, name, entries, seed) {
  await lab.admin.query(`CREATE DATABASE ${name}`);
  const databaseUrl = new URL(`/${name}`, lab.postgres.url).href;
  await migrate(databaseUrl);
  const db = openDatabase(databaseUrl, 1);
  await ensureVenue(db, OPENING);
  const leader = await LeaderConnection.acquire(databaseUrl, name, assert.fail);
  const stage = new Stage(BOOKS);
  const lanes = BOOKS.map((id, index) => spreadOverMembers(seededFlow(seed).steps(index), id, new Dice(seed + index)));
  for (let count = 1; count <= entries; count++) {
    const { userId, kind, input } = lanes[count % lanes.length].next().value;
    stage.now = OPENING + count * ENTRY_MILLISECONDS;
    stage.must(userId, kind, input);
    if (count % ENTRIES_PER_TURN > 0) continue;
    await leader.begin([]);
    await leader.commit(stage.exchange.takeChanges(), new Map());
  }
  await leader.close();

  const started = performance.now();
  const watcher = new Watcher({ databaseUrl, onFailure: assert.fail });
  while ((await Archive.of(db).progress()).cursor < stage.exchange.venue.position) await sleep(100);
  console.error(
    `The watcher read ${whole(entries)} entries at ${perSecond((1000 * entries) / (performance.now() - started))}.`,
  );
  await Promise.all([watcher.stop(), db.$disconnect()]);

  const server = await lab.start(name, [...SERVE, '--clock', timeOf(0)]);
  // What autovacuum would have done meanwhile.
  await server.sql.query('ANALYZE');
  return { entries, server };
}

/** The median over instants all through each journal. They take turns, so that a busy spell hits both. */
async function timeQuery(journals, queryAt) {
  const clients = journals.map(({ server }) => http.connect(server));
  const samples = journals.map(() => []);
  for (let read = 1; read <= READS; read++) {
    for (const [index, { entries }] of journals.entries()) {
      const started = performance.now();
      const { nodes, bids } = await clients[index].send(queryAt(timeOf((0.7 * entries * read) / READS)));
      samples[index].push(performance.now() - started);
      assert(nodes ? nodes.length === 100 : bids.entries.length > 0, 'A page is not full, or a book is empty.');
    }
  }
  for (const client of clients) client.close();
  return samples.map(median);
}

export default async function audit(lab, { sizes, seed }) {
  assert(sizes.history % 100_000 === 0, '--history must be a multiple of 100,000.');
  const journals = [
    await build(lab, 'long_audit', sizes.history, seed),
    await build(lab, 'usual_audit', sizes.history / 10, seed),
  ];
  const beside = `${whole(sizes.history)} journal entries beside ${whole(sizes.history / 10)}`;
  const rows = [];
  for (const [title, queryAt] of Object.entries(QUERIES)) {
    rows.push(comparison(`${title}, ${beside}`, await timeQuery(journals, queryAt), inMilliseconds, BOUND));
  }
  await Promise.all(journals.map(({ server }) => server.stop()));
  return rows;
}
