// Writes the Prisma client and the resolver types.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { inProject, run } from './support/project.js';
import { resolverTypes } from './support/resolver-types.js';

run(process.execPath, ['node_modules/prisma/build/index.js', 'generate'], {
  // Prisma downloads its native engine unless this names an executable. Generating never runs it.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: '1',
});

const read = (path) => readFileSync(inProject(path), 'utf8');
const types = await resolverTypes(read('schema.graphql'), read('src/api/models.ts'));
mkdirSync(inProject('src/api/generated'), { recursive: true });
writeFileSync(inProject('src/api/generated/resolvers.ts'), types);
