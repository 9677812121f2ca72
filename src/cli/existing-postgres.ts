import pg from 'pg';
import type { EmbeddedPostgres } from '../store/embedded-postgres.ts';

const OLDEST_POSTGRES = 15;

const DESCRIBE = `
  SELECT current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding`;

/** Says at once what is wrong with DATABASE_URL, which a migration or an order would otherwise stumble over. */
export async function useExistingPostgres(url: string): Promise<EmbeddedPostgres> {
  await check(url).catch((error: unknown) => {
    // The driver's words are "SASL: SCRAM-SERVER-FIRST-MESSAGE: client password must be a string".
    const lacksPassword = error instanceof Error && error.message.includes('client password must be');
    const cause = lacksPassword ? 'It asks for a password, and the URL has none.' : error;
    throw new Error('Cannot use the database of DATABASE_URL', { cause });
  });
  return { url, stop: () => Promise.resolve() };
}

async function check(url: string): Promise<void> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000, query_timeout: 10_000 });
  // A lost connection also fails the query in flight, which reports it.
  client.on('error', () => undefined);
  try {
    await client.connect();
    for (const { version, encoding } of (await client.query<{ version: number; encoding: string }>(DESCRIBE)).rows) {
      if (version < OLDEST_POSTGRES) throw new Error(`It is Postgres ${version}; use ${OLDEST_POSTGRES} or later.`);
      if (encoding !== 'UTF8') throw new Error(`Its encoding is ${encoding}; create it with UTF8.`);
    }
  } finally {
    await client.end();
  }
}
