import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sqlToReach } from '../../../scripts/support/schema-diff.js';
import { migrate } from '../../../src/store/tables/migrate.ts';
import { createDatabase, query } from '../../support/postgres.js';
import { startNode, storeModule, until } from '../support/child-process.js';

let database;
beforeEach(async () => (database = await createDatabase()));
afterEach(() => database.drop());

const sql = (text) => query(database.url, text);
const history = () => sql('SELECT * FROM _prisma_migrations ORDER BY migration_name');
const applied = async () => (await history()).map((entry) => entry.migration_name);
const exists = async (table) => (await sql(`SELECT to_regclass('${table}') AS found`))[0].found !== null;

describe("the project's migrations", () => {
  const schema = readFileSync(new URL('../../../prisma/schema.prisma', import.meta.url), 'utf8');
  beforeEach(() => migrate(database.url));

  test('match schema.prisma (if not: npm run migration -- NAME)', async () => {
    expect(await sqlToReach(schema, database.url)).toBe('');
  });

  test('that have been released are never edited, since a database that has them would be refused', async () => {
    const checksums = Object.fromEntries((await history()).map((entry) => [entry.migration_name, entry.checksum]));
    expect(checksums).toMatchObject({
      '0001_init': 'f2a4b03544329061e6634d90b51bb34b5543a373ab1e5eeb2c88965067974af4',
      '0002_journal_compression_manual': '7bcc2a9b0cae555f7f52942f6f8f3a6db7bb9987ba90c35574f3d47e92bcb591',
      '0003_journal_append_only_manual': '0559908b794b63c3f3833518b8a01d0c202d09abe16c478efdbb567f8975d916',
      '0004_checkpoint_compression_manual': 'f1024880ed477b34193062de7440a4b3241a67f84bdc816c42caa69ec7eb2718',
    });
  });

  test('would not match a schema with one more model', async () => {
    const larger = `${schema}\nmodel Extra {\n  id Int @id\n}\n`;
    expect(await sqlToReach(larger, database.url)).toContain('CREATE TABLE "Extra"');
  });

  test('would not match if a partial index had another condition', async () => {
    const [index] = await sql("SELECT indexname AS name, indexdef AS sql FROM pg_indexes WHERE indexdef ~ ' WHERE '");
    await sql(`DROP INDEX "${index.name}"; ${index.sql.replace(' WHERE ', ' WHERE NOT ')}`);
    expect(await sqlToReach(schema, database.url)).toContain(index.name);
  });

  test('keep the journal from the slow default compression', async () => {
    const columns = await sql(`
      SELECT attname FROM pg_attribute
      WHERE attrelid = 'journal'::regclass AND attnum > 0 AND (attcompression = 'l' OR attstorage = 'e') ORDER BY 1`);
    expect(columns.map(({ attname }) => attname)).toEqual(['events', 'input', 'outcome']);
  });
});

describe('migrate', () => {
  const FIRST = 'CREATE TABLE first (id int);\n';
  let folder;

  function write(name, text) {
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, 'migration.sql'), text);
  }
  const run = () => migrate(database.url, folder);

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'kontor-migrations-'));
    write('0001_first', FIRST);
  });
  afterEach(() => rmSync(folder, { recursive: true }));

  test('records a migration as Prisma does', async () => {
    await run();
    expect(await history()).toMatchObject([
      {
        migration_name: '0001_first',
        checksum: createHash('sha256').update(FIRST).digest('hex'),
        finished_at: expect.any(Date),
        rolled_back_at: null,
        applied_steps_count: 1,
      },
    ]);
  });

  test('applies only what is new, in order', async () => {
    await run();
    write('0003_third', 'ALTER TABLE second RENAME TO third;');
    write('0002_second', 'ALTER TABLE first RENAME TO second;');
    await run();
    expect(await applied()).toEqual(['0001_first', '0002_second', '0003_third']);
    expect(await exists('third')).toBe(true);
  });

  test('applies each migration once when many nodes start together', async () => {
    write('0002_slow', 'INSERT INTO first VALUES (1); SELECT pg_sleep(0.2);');
    await Promise.all(Array.from({ length: 8 }, run));
    expect(await applied()).toEqual(['0001_first', '0002_slow']);
    expect(await sql('SELECT id FROM first')).toEqual([{ id: 1 }]);
  });

  test('leaves nothing of a failed migration, even one with a transaction of its own', async () => {
    write('0002_broken', 'BEGIN;\nCREATE TABLE second (id int);\nCOMMIT;\nSELECT 1 / 0;');
    await expect(run()).rejects.toThrow('Migration 0002_broken failed: division by zero');
    expect(await applied()).toEqual(['0001_first']);
    expect(await exists('second')).toBe(false);
  });

  test('recovers from kill -9 in the middle of a migration', async () => {
    write('0002_slow', 'CREATE TABLE second (id int); SELECT pg_sleep(1);');
    const node = startNode(`
      import { migrate } from ${storeModule('tables/migrate.ts')};
      await migrate(${JSON.stringify(database.url)}, ${JSON.stringify(folder)});`);
    const sleepers = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";
    await until(async () => (await sql(sleepers)).length > 0);
    await node.kill();
    expect(await applied()).toEqual(['0001_first']);

    await run();
    expect(await applied()).toEqual(['0001_first', '0002_slow']);
  });

  test('refuses a database with a migration it does not know', async () => {
    write('0002_newer', 'SELECT 1;');
    await run();
    rmSync(join(folder, '0002_newer'), { recursive: true });
    await expect(run()).rejects.toThrow('0002_newer, which this build does not know');
  });

  test('refuses a changed migration before it applies any other', async () => {
    await run();
    write('0001_first', 'CREATE TABLE first (id bigint);\n');
    write('0002_second', 'SELECT 1;');
    await expect(run()).rejects.toThrow('Migration 0001_first has changed');
    expect(await applied()).toEqual(['0001_first']);
  });

  test('forgives changed line endings', async () => {
    await run();
    write('0001_first', FIRST.replace('\n', '\r\n'));
    await expect(run()).resolves.toBeUndefined();
  });

  test('refuses a migration that Prisma left unfinished, until it is marked as rolled back', async () => {
    await run();
    await sql('DROP TABLE first; UPDATE _prisma_migrations SET finished_at = NULL');
    await expect(run()).rejects.toThrow('0001_first was begun by another tool');

    await sql('UPDATE _prisma_migrations SET rolled_back_at = now()');
    await run();
    expect(await exists('first')).toBe(true);
  });
});
