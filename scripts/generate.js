// Writes the Prisma client, the resolver types and the console's typed operations.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { operationTypes } from './support/operation-types.js';
import { inProject, run } from './support/project.js';
import { resolverTypes } from './support/resolver-types.js';

run(process.execPath, ['node_modules/prisma/build/index.js', 'generate'], {
  // Prisma downloads its native engine unless this names an executable. Generating never runs it.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: '1',
});

const read = (path) => readFileSync(inProject(path), 'utf8');
function write(path, text) {
  mkdirSync(inProject(dirname(path)), { recursive: true });
  writeFileSync(inProject(path), text);
}

const sdl = read('schema.graphql');
write('src/api/generated/resolvers.ts', await resolverTypes(sdl, read('src/api/models.ts')));

const operationFiles = readdirSync(inProject('src/console'), { recursive: true })
  .filter((name) => name.endsWith('.graphql'))
  .map((name) => join('src/console', name))
  .sort();
const operations = Object.fromEntries(operationFiles.map((path) => [path, read(path)]));
write('src/console/generated/operations.ts', await operationTypes(sdl, operations));
