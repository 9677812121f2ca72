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

/** A fresh, empty, unmigrated database on this run's Postgres. `drop` ends any session that is still open on it. */
export async function createDatabase() {
  const serverUrl = process.env.KONTOR_TEST_POSTGRES_URL;
  const name = `test_${randomBytes(8).toString('hex')}`;
  await query(serverUrl, `CREATE DATABASE ${name}`);
  return {
    url: new URL(`/${name}`, serverUrl).href,
    async drop() {
      await query(serverUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
    },
  };
}
