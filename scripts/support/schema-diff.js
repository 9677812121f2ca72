// Prisma's schema engine, in its WebAssembly build: the native one is a download from outside npm.
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import { readFileSync } from 'node:fs';
import pg from 'pg';
import { inProject } from './project.js';

const wasm = readFileSync(inProject('node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm'));
const { instance } = await WebAssembly.instantiate(wasm, { './schema_engine_bg.js': bindings });
bindings.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

const DIFFERS = 2;
const { CHAR, TEXT } = pg.types.builtins;

/** The catalogue has columns of the one-byte type "char", which Prisma's adapter refuses. They read as text. */
class CataloguePool extends pg.Pool {
  async query(...args) {
    const result = await super.query(...args);
    for (const field of result.fields ?? []) if (field.dataTypeID === CHAR) field.dataTypeID = TEXT;
    return result;
  }
}

/** The SQL that takes a database to a Prisma schema, or '' if it is there already. */
export async function sqlToReach(schema, databaseUrl) {
  const path = 'schema.prisma';
  const files = [{ path, content: schema }];
  const pool = new CataloguePool({ connectionString: databaseUrl });
  try {
    const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaPg(pool));
    const engine = await bindings.SchemaEngine.new({ datamodels: [[path, schema]] }, () => {}, adapter);
    const { exitCode, stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: '.' },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === DIFFERS ? stdout : '';
  } finally {
    await pool.end();
  }
}
