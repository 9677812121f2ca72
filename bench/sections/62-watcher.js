import { setTimeout as sleep } from 'node:timers/promises';
import { lockKey } from '../../dist/store/connections/scope.js';
import { instructionsOf } from '../flows/instructions.js';
import { webSocket } from '../support/clients.js';
import { median } from '../support/measure.js';
import { Driver } from '../support/order-entry.js';
import { comparison, inMilliseconds, perSecond } from '../support/report.js';

const ROUNDS = 5;
/** The watcher tries for its lock once a second. */
const PAUSE_MILLISECONDS = 2500;

const END_WATCHER = `
  SELECT pg_terminate_backend(pid) FROM pg_stat_activity
  WHERE application_name = 'kontor watcher' AND datname = current_database()`;

/** One server takes orders in alternating rounds: with its watcher at work, and with the watcher's lock taken away. */
export default async function watcher(lab, { name, flow, seconds }) {
  const { kontor } = lab;
  const client = await webSocket.connect(kontor);

  async function withoutWatcher(work) {
    await kontor.sql.query(END_WATCHER);
    await kontor.sql.query('SELECT pg_advisory_lock($1, $2)', lockKey(lab.postgres.url, 'watcher'));
    const result = await work();
    await kontor.sql.query('SELECT pg_advisory_unlock($1, $2)', lockKey(lab.postgres.url, 'watcher'));
    return result;
  }

  async function compare(inFlight, figure) {
    const book = `${name}-${inFlight}`;
    await lab.listInstruments([book]);
    const driver = new Driver(client, instructionsOf(flow, [book]), { name: book, inFlight });
    const round = () => sleep(PAUSE_MILLISECONDS).then(async () => (await driver.drive(seconds))[figure]);
    const [watched, alone] = [[], []];
    await round();
    for (let count = 0; count < ROUNDS; count++) {
      watched.push(await round());
      alone.push(await withoutWatcher(round));
    }
    return [median(watched), median(alone)];
  }

  try {
    return [
      comparison("A lone order's round trip, beside no watcher", await compare(1, 'p50'), inMilliseconds, {
        atMost: 1.05,
      }),
      comparison('Single mutations, 256 in flight, beside no watcher', await compare(256, 'perSecond'), perSecond, {
        atLeast: 0.95,
      }),
    ];
  } finally {
    client.close();
  }
}
