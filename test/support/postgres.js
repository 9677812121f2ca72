import { randomBytes } from 'node:crypto';
import pg from 'pg';

/** Runs SQL on a connection of its own and returns the rows. */
export async function query(url, sql, values) {
  const client = new pg.Client(url);
  // A lost connection also fails the query in flight, which reports it.
  client.on('error', () => {});
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/** A database that has every migration and no venue. Copying it is quicker than migrating. */
export const MIGRATED = 'migrated';

/** A fresh database on this run's Postgres, empty unless it copies a `template`. `drop` ends any session that is still open on it. */
export async function createDatabase(template = 'template1') {
  const serverUrl = process.env.KONTOR_TEST_POSTGRES_URL;
  const name = `test_${randomBytes(8).toString('hex')}`;
  await query(serverUrl, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  return {
    url: new URL(`/${name}`, serverUrl).href,
    async drop() {
      await query(serverUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
    },
  };
}
