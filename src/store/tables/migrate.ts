import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type pg from 'pg';
import { hasTable, withConnection } from '../connections/connect.ts';
import { schemaOf } from '../connections/database-url.ts';
import { CHOSEN_SCHEMA } from '../connections/locate.ts';
import { lockKey } from '../connections/scope.ts';

/** Two levels up from src/store and from dist/store alike. */
const MIGRATIONS_FOLDER = fileURLToPath(new URL('../../../prisma/migrations', import.meta.url));

/** Prisma's own table, so that `prisma migrate` takes these migrations for its own. */
const CREATE_HISTORY = `
  CREATE TABLE _prisma_migrations (
    id                  VARCHAR(36) PRIMARY KEY NOT NULL,
    checksum            VARCHAR(64) NOT NULL,
    finished_at         TIMESTAMPTZ,
    migration_name      VARCHAR(255) NOT NULL,
    logs                TEXT,
    rolled_back_at      TIMESTAMPTZ,
    started_at          TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  );
  COMMENT ON TABLE _prisma_migrations IS '${CHOSEN_SCHEMA}'`;

interface Migration {
  name: string;
  sql: string;
}

interface HistoryEntry {
  name: string;
  checksum: string;
  finished: boolean;
}

/** Applies the migrations that the database lacks. Any number of nodes may do so at once. */
export async function migrate(databaseUrl: string, folder = MIGRATIONS_FOLDER): Promise<void> {
  const migrations = await readMigrations(folder);
  await withConnection(databaseUrl, async (client) => {
    await client.query('SELECT pg_advisory_lock($1, $2)', lockKey(databaseUrl, 'migration'));
    await ensureSchema(client, schemaOf(databaseUrl));
    // IF NOT EXISTS would demand the right to create tables even where there is nothing to do.
    if (!(await hasTable(client, '_prisma_migrations'))) await client.query(CREATE_HISTORY);
    const applied = await readApplied(client, migrations);
    for (const migration of migrations) if (!applied.has(migration.name)) await apply(client, migration);
  });
}

/** For whoever reads a database without migrating it: what a newer build has written would be misread. */
export async function checkMigrations(client: pg.ClientBase): Promise<void> {
  await readApplied(client, await readMigrations(MIGRATIONS_FOLDER));
}

async function ensureSchema(client: pg.Client, schema: string): Promise<void> {
  const sql = `SELECT has_schema_privilege(oid, 'USAGE') AS "isUsable" FROM pg_namespace WHERE nspname = $1`;
  const [found] = (await client.query<{ isUsable: boolean }>(sql, [schema])).rows;
  if (found?.isUsable === false) throw new Error(`The user may not use the schema ${schema}.`);
  if (found) return;
  await client.query(`CREATE SCHEMA ${client.escapeIdentifier(schema)}`).catch((cause: unknown) => {
    throw new Error(`The schema ${schema} does not exist, and cannot be created`, { cause });
  });
}

async function readMigrations(folder: string): Promise<Migration[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  const read = async (name: string) => ({ name, sql: await readFile(join(folder, name, 'migration.sql'), 'utf8') });
  return Promise.all(names.sort().map(read));
}

/** Throws at a migration that this build has not, or has in another form. */
async function readApplied(client: pg.ClientBase, migrations: Migration[]): Promise<Set<string>> {
  const { rows } = await client.query<HistoryEntry>(`
    SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
    FROM _prisma_migrations WHERE rolled_back_at IS NULL ORDER BY migration_name`);
  for (const entry of rows) checkApplied(entry, migrations);
  return new Set(rows.map(({ name }) => name));
}

function checkApplied({ name, checksum, finished }: HistoryEntry, migrations: Migration[]): void {
  const known = migrations.find((migration) => migration.name === name);
  if (!known) {
    throw new Error(`The database has migration ${name}, which this build does not know. Run a newer build.`);
  }
  if (!finished) {
    throw new Error(`Migration ${name} was begun by another tool and not finished. Use "prisma migrate resolve".`);
  }
  // Git may have changed the line endings, which Prisma forgives too.
  if (!['\n', '\r\n'].some((ending) => checksumOf(known.sql.replace(/\r?\n/g, ending)) === checksum)) {
    throw new Error(`Migration ${name} has changed since it was applied. Run the build that made this database.`);
  }
}

/** A migration commits together with its entry in the history, so a crash leaves both or neither. */
async function apply(client: pg.Client, { name, sql }: Migration): Promise<void> {
  try {
    await client.query('BEGIN');
    // Prisma wraps a change of an enum in a transaction of its own, whose COMMIT would end ours.
    await client.query(sql.replace(/^(BEGIN|COMMIT);$/gm, ''));
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), checksumOf(sql.replaceAll('\r\n', '\n')), name],
    );
    await client.query('COMMIT');
  } catch (cause) {
    throw new Error(`Migration ${name} failed: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  }
}

function checksumOf(sql: string): string {
  return createHash('sha256').update(sql).digest('hex');
}
