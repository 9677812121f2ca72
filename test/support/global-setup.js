import { mkdtemp, rm } from 'node:fs/promises';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import '../../scripts/support/import-typescript.js';
import { MIGRATED, query } from './postgres.js';

/** Starts the one Postgres on which the tests of a run create their databases. */
export default async function globalSetup() {
  // Imported only now that Node can read TypeScript.
  const { startEmbeddedPostgres } = await import('../../src/store/embedded/postgres.ts');
  const dataDir = await mkdtemp(join(tmpdir(), 'kontor-test-'));
  const postgres = await startEmbeddedPostgres(dataDir);
  process.env.KONTOR_TEST_POSTGRES_URL = postgres.url;

  globalThis.removeTestPostgres = async () => {
    await postgres.stop();
    await rm(dataDir, { recursive: true, force: true });
  };
  // Jest skips the teardown when it is interrupted, and Postgres does not hear Ctrl-C.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () =>
      globalThis.removeTestPostgres().finally(() => process.exit(128 + constants.signals[signal])),
    );
  }

  try {
    const { migrate } = await import('../../src/store/tables/migrate.ts');
    await query(postgres.url, `CREATE DATABASE ${MIGRATED}`);
    await migrate(new URL(`/${MIGRATED}`, postgres.url).href);
  } catch (error) {
    await globalThis.removeTestPostgres();
    throw error;
  }
}
