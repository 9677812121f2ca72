import pg from 'pg';
import { migrate } from '../../dist/store/tables/migrate.js';
import { instrumentOf } from '../flows/instructions.js';
import { ACTIONS } from './matching.js';
import { ADDITIONS, Transaction } from './sql.js';

const CONNECTIONS = 8;
/** As for Kontor's writer: no prepared plan may be made for a table that is still small. */
const SESSION_OPTIONS = '-c enable_seqscan=off -c enable_bitmapscan=off';

export async function openVenue(connectionString) {
  await migrate(connectionString);
  const settings = { max: CONNECTIONS, idleTimeoutMillis: 0, pipeline: true, options: SESSION_OPTIONS };
  const pool = new pg.Pool({ connectionString, ...settings });
  await pool.query(ADDITIONS);

  // An instrument's instructions wait here rather than at its lock. That keeps them in the order sent, and no
  // connection is spent on waiting.
  const lastOf = new Map();
  function submit(action, input) {
    const instrument = instrumentOf(input.clientOrderId);
    const run = () => transact(pool, instrument, action, input);
    const outcome = (lastOf.get(instrument) ?? Promise.resolve()).then(run, run);
    lastOf.set(instrument, outcome);
    return outcome;
  }
  return { submit };
}

/** Two round trips, as in Kontor's turn: lock and read, then write and commit. A new price takes a third. */
async function transact(pool, instrument, action, input) {
  const client = await pool.connect();
  try {
    const transaction = new Transaction(client, instrument);
    const [first, found] = await Promise.all([
      transaction.begin(input.requestId),
      ACTIONS[action].read(transaction, input),
    ]);
    const outcome = first ?? (await ACTIONS[action].decide(transaction, input, found));
    if (!first) transaction.journal(`${action}Order`, input, outcome);
    await transaction.commit();
    client.release();
    return outcome;
  } catch (error) {
    client.release(error);
    throw error;
  }
}
