import pg from 'pg';

/** Settings of Postgres by name, each with its value as `pg_settings` shows it. */
export type SessionSettings = Readonly<Record<string, string>>;

/** What the code assumes, whatever the server, the database, the role or a pooler would have. */
const ASSUMED: SessionSettings = {
  // First, so that an inherited limit cannot cut the rest short. The client keeps its own deadlines.
  statement_timeout: '0',
  lock_timeout: '0',
  idle_in_transaction_session_timeout: '0',
  idle_session_timeout: '0',
  // How values are written and read. Prisma sends and expects instants without a zone.
  client_encoding: 'UTF8',
  TimeZone: 'UTC',
  DateStyle: 'ISO, MDY',
  IntervalStyle: 'postgres',
  extra_float_digits: '1',
  bytea_output: 'hex',
  standard_conforming_strings: 'on',
  array_nulls: 'on',
  // What statements do.
  default_transaction_isolation: 'read committed',
  default_transaction_read_only: 'off',
  transform_null_equals: 'off',
  gin_fuzzy_search_limit: '0',
  exit_on_error: 'off',
};

/**
 * Postgres 17 adds `transaction_timeout`. A commit must wait for the disk: `on` is set even where it holds, so that a
 * reload of the server cannot take it away. The other levels wait too, and are the operator's choice about standbys.
 */
const whereTheyApply = (isLocal: boolean): string => `
  SELECT set_config('transaction_timeout', '0', ${String(isLocal)}) WHERE current_setting('transaction_timeout', true) IS NOT NULL;
  SELECT set_config('synchronous_commit', 'on', ${String(isLocal)}) WHERE current_setting('synchronous_commit') IN ('off', 'on')`;

const SHOW = 'SELECT name, setting FROM pg_settings WHERE name = ANY($1)';

/**
 * For a session that holds a lock and writes. No plan may be made for a table that is still small.
 * With the system's keep-alive, a holder whose machine has vanished would keep the lock for two hours.
 */
export const LOCK_HOLDER_SETTINGS = `
  SET enable_seqscan = off; SET jit = off;
  SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 5`;

/** By statements, since a pooler refuses startup options or drops them without a word. */
export function prepareSession(client: pg.ClientBase, schema: string, own: SessionSettings): Promise<void> {
  return prepare(client, 'SESSION', schema, { ...ASSUMED, ...own });
}

/** The same until the open transaction ends. */
export function prepareTransaction(client: pg.ClientBase, schema: string): Promise<void> {
  return prepare(client, 'LOCAL', schema, ASSUMED);
}

async function prepare(
  client: pg.ClientBase,
  scope: 'SESSION' | 'LOCAL',
  schema: string,
  settings: SessionSettings,
): Promise<void> {
  const statements = Object.entries(settings).map(
    ([name, value]) => `SET ${scope} ${name} = ${pg.escapeLiteral(value)}`,
  );
  // With no other schema on the path, a table that is missing is never taken from another venue.
  statements.push(`SET ${scope} search_path = ${pg.escapeIdentifier(schema)}`, whereTheyApply(scope === 'LOCAL'));
  await client.query(statements.join(';'));

  const { rows } = await client.query<{ name: string; setting: string }>(SHOW, [Object.keys(settings)]);
  const lost = rows.find(({ name, setting }) => setting !== settings[name]);
  if (lost) throw new Error(`The session does not keep its ${lost.name}. A pooler must be in session mode.`);
}
