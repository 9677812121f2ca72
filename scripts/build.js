// Installs, generates and compiles. With --if-changed, keeps a dist that was built from the same inputs.
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import './install.js';
import { inProject, run } from './support/project.js';

const INPUTS = ['src', 'scripts', 'schema.graphql', 'prisma/schema.prisma', 'package-lock.json', 'tsconfig.json'];
const STAMP = inProject('dist/.inputs');

function filesIn(path) {
  if (!statSync(inProject(path)).isDirectory()) return [path];
  return readdirSync(inProject(path)).flatMap((name) => filesIn(join(path, name)));
}

function hashInputs() {
  const hash = createHash('sha256');
  for (const file of INPUTS.flatMap(filesIn).sort()) hash.update(`${file}\0`).update(readFileSync(inProject(file)));
  return hash.digest('hex');
}

function build() {
  console.error('Building…');
  run(process.execPath, ['scripts/generate.js']);
  // Taken before compiling, so that an edit made meanwhile counts as a change.
  const inputs = hashInputs();
  rmSync(inProject('dist'), { recursive: true, force: true });
  run(process.execPath, ['node_modules/typescript/bin/tsc']);
  const vite = ['node_modules/vite/bin/vite.js', 'build', '--config', 'scripts/vite.config.js'];
  // Any other NODE_ENV in the shell would bundle React's development build.
  run(process.execPath, vite, { NODE_ENV: 'production' });
  chmodSync(inProject('dist/cli/main.js'), 0o755);
  writeFileSync(STAMP, inputs);
}

const isCurrent = () => existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hashInputs();

if (!process.argv.includes('--if-changed') || !isCurrent()) build();
