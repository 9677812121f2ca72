// npm run migration -- NAME writes what schema.prisma has and the migrations lack as a new migration.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../src/store/embedded/postgres.ts';
import { migrate } from '../src/store/tables/migrate.ts';
import { inProject } from './support/project.js';
import { sqlToReach } from './support/schema-diff.js';

const FOLDER = inProject('prisma/migrations');
const schema = readFileSync(inProject('prisma/schema.prisma'), 'utf8');
const existing = readdirSync(FOLDER).filter((name) => /^\d+_/.test(name));

function write(name, sql) {
  mkdirSync(join(FOLDER, name));
  writeFileSync(join(FOLDER, name, 'migration.sql'), `${sql.trim()}\n`);
  console.log(`Wrote prisma/migrations/${name}/migration.sql`);
}

async function add(name, databaseUrl) {
  await migrate(databaseUrl);
  const sql = await sqlToReach(schema, databaseUrl);
  const number = Math.max(0, ...existing.map((folder) => parseInt(folder, 10))) + 1;
  if (sql) write(`${String(number).padStart(4, '0')}_${name}`, sql);
  else console.log('The migrations already match schema.prisma.');
}

async function verify(databaseUrl) {
  await migrate(databaseUrl);
  const rest = await sqlToReach(schema, databaseUrl);
  if (rest) throw new Error(`Migrated, the database still differs from schema.prisma by:\n\n${rest}`);
}

async function withScratchDatabase(work) {
  const dataDir = mkdtempSync(join(tmpdir(), 'kontor-migration-'));
  let postgres;
  try {
    postgres = await startEmbeddedPostgres(dataDir);
    await work(postgres.url);
  } finally {
    await postgres?.stop();
    rmSync(dataDir, { recursive: true, force: true });
  }
}

try {
  const [argument = '', ...surplus] = process.argv.slice(2);
  if (surplus.length > 0 || !/^[a-z0-9_]+$/.test(argument))
    throw new Error('Usage: npm run migration -- NAME, in snake_case');
  await withScratchDatabase(async (databaseUrl) => {
    await add(argument, databaseUrl);
    await verify(databaseUrl);
  });
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
