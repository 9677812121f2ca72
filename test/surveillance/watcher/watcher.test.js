import pg from 'pg';
import { defer } from '../../support/cleanup.js';
import { startVenue } from '../../support/local-venue.js';
import { SpawnedVenue } from '../../support/spawned-venue.js';
import { until } from '../../support/until.js';
import { OPENING, order, temporaryDatabase, times } from '../../support/venue.js';
import { backlogOf, caughtUp, startWatcher } from '../support/watched-venue.js';

const WATCHERS = `
  SELECT pid FROM pg_locks JOIN pg_database ON pg_database.oid = database
  WHERE locktype = 'advisory' AND objid = 3 AND datname = current_database()`;

/** One episode of alpha's, `minutes` after the opening: so many cross trades. */
async function cross(venue, minutes, count) {
  await venue.advanceTo(new Date(Date.parse(OPENING) + minutes * 60_000).toISOString());
  await venue.placeAll('alpha', times(count, () => [order('SELL', 1, '80'), order('BUY', 1, '80')]).flat());
}

async function expectEachOnce(venue, findings) {
  await caughtUp(venue);
  const trades = findings.reduce((sum, each) => sum + each);
  expect((await venue.operator.list('alerts', 'findings')).map((alert) => alert.findings)).toEqual(findings);
  expect(await venue.operator.list('activity', 'entries')).toEqual([{ entries: String(2 * trades) }]);
  // Each side of a trade is entered, filled and executed.
  expect(await venue.sql('SELECT count(*)::int FROM audit_records')).toEqual([{ count: 6 * trades }]);
}

test('after kill -9 in the middle of its commit, the watcher has neither missed nor repeated an alert', async () => {
  const venue = await new SpawnedVenue({ databaseUrl: await temporaryDatabase() }).start();
  await venue.furnish();
  for (const minutes of [0, 0, 5]) await cross(venue, minutes, 450);
  await caughtUp(venue);
  await cross(venue, 5, 3);
  await caughtUp(venue);
  const [{ isBehind }] = await venue.sql(
    'SELECT max(position) < (SELECT position FROM watch_cursor) AS "isBehind" FROM checkpoints',
  );
  expect(isBehind).toBe(true);

  // The watcher writes its alerts before the day's activity, and is held between the two.
  const holder = new pg.Client(venue.databaseUrl);
  await holder.connect();
  defer(() => holder.end());
  await holder.query('BEGIN; LOCK TABLE daily_activity IN SHARE MODE');
  await cross(venue, 5, 2);
  await cross(venue, 10, 1);
  const waiting = 'SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))';
  await until(async () => (await holder.query(waiting)).rowCount > 0);
  await venue.process.kill('SIGKILL');
  await holder.query('ROLLBACK');

  await venue.start();
  await cross(venue, 10, 1);
  await expectEachOnce(venue, [900, 455, 2]);
});

test('one of two watchers runs, and whichever gets the lock goes on when its connection breaks', async () => {
  const venue = await startVenue();
  const watchers = [startWatcher(venue), startWatcher(venue)];
  for (const minutes of [0, 0, 5, 5]) {
    await cross(venue, minutes, 2);
    await caughtUp(venue);
    expect(await venue.sql(`SELECT pg_terminate_backend(pid, 5000) FROM (${WATCHERS}) AS watchers`)).toHaveLength(1);
  }
  await expectEachOnce(venue, [4, 4]);
  expect(watchers.flatMap(({ failures }) => failures).length).toBeGreaterThanOrEqual(3);
});

test.each([
  ['all checkpoints', 'true'],
  ['the later checkpoints', 'position > (SELECT min(position) FROM checkpoints)'],
])('a watcher goes on from the journal when %s have the format of another release', async (_, which) => {
  const venue = await startVenue();
  await venue.place('beta', 'BUY', 1, '70');
  const crossWatched = async (count) => {
    const watcher = startWatcher(venue);
    await cross(venue, 0, count);
    await until(async () => watcher.failures.length > 0 || (await backlogOf(venue)) === 0);
    await watcher.stop();
    expect(watcher.failures).toEqual([]);
  };
  await crossWatched(10);
  await crossWatched(10);
  for (const table of ['instrument_checkpoints', 'checkpoints']) {
    const changed = await venue.sql(`UPDATE ${table} SET format = 0, state = '{}' WHERE ${which} RETURNING position`);
    expect(changed).not.toEqual([]);
  }

  // The first writes a checkpoint in its own format, and the second resumes from that.
  await crossWatched(10);
  await crossWatched(1);
  expect(await venue.operator.list('alerts', 'findings')).toEqual([{ findings: 31 }]);
  expect(await venue.sql('SELECT count(*)::int FROM audit_records')).toEqual([{ count: 6 * 31 + 1 }]);
});

test('a past book is right although no watcher has read it yet', async () => {
  const venue = await startVenue();
  await venue.place('beta', 'BUY', 1, '70');
  const { bids } = await venue.operator.get(
    `orderBookAt(instrument: "JUL", at: "${OPENING}") { bids { levels { price } } }`,
  );
  expect(bids.levels).toEqual([{ price: '70' }]);
  expect(await backlogOf(venue)).toBeGreaterThan(0);
});
