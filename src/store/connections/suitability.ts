import type pg from 'pg';
import { present } from '../../exchange/values/invariant.ts';

const OLDEST_POSTGRES = 15;
const POOLING_ROUNDS = 8;

const DESCRIBE = `
  SELECT current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding`;

export async function checkServer(client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query<{ version: number; encoding: string }>(DESCRIBE);
  const { version, encoding } = present(rows[0], 'a description of the server');
  if (version < OLDEST_POSTGRES) throw new Error(`It is Postgres ${version}; use ${OLDEST_POSTGRES} or later.`);
  if (encoding !== 'UTF8') throw new Error(`Its encoding is ${encoding}; create it with UTF8.`);
}

export async function checkPrimary(client: pg.ClientBase): Promise<void> {
  if ((await client.query('SELECT WHERE pg_is_in_recovery()')).rowCount === 0) return;
  throw new Error('It is a read-only standby. Name the primary; a standby can be KONTOR_REPLICA_URL.');
}

/**
 * Locks, settings and LISTEN belong to a session, so each client must keep a server process to itself. An idle pooler
 * gives one client the same process every time, but then gives it to the other client too. A busy one, or one that takes
 * its processes in turn, gives one client several. Nothing is set, since a pooler would hand that on to strangers.
 */
export async function checkOwnSessions(one: pg.ClientBase, other: pg.ClientBase): Promise<void> {
  const [own, others] = [await processOf(one), await processOf(other)];
  let areKept = own !== others;
  for (let round = 0; areKept && round < POOLING_ROUNDS; round++) {
    areKept = (await processOf(other)) === others && (await processOf(one)) === own && (await processOf(one)) === own;
  }
  if (areKept) return;
  throw new Error('It is behind a pooler in transaction or statement mode. Use session mode, or connect directly.');
}

/** With the start of its server, since the replicas behind one address may use the same process id. */
async function processOf(client: pg.ClientBase): Promise<string | undefined> {
  const sql = "SELECT pg_backend_pid() || ' ' || extract(epoch FROM pg_postmaster_start_time()) AS process";
  return (await client.query<{ process: string }>(sql)).rows[0]?.process;
}
