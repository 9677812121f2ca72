// Installs the last commit into new projects, from a tarball and from a git URL, and uses it as they would.
// `npm run check:install -- git` takes one way only. It uses the npm on the PATH and the registry, and takes minutes.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { EXAMPLES } from './support/library-examples.js';
import { inProject } from './support/project.js';

const DEMO_PATIENCE_MILLISECONDS = 300_000;

/** It compiles only if the types are there, and are not `any`. */
const MISUSE = `
import { MemoryExchange } from 'kontor/exchange';
import { startVenue } from 'kontor/testing';
const exchange = new MemoryExchange({ start: 0 });
// @ts-expect-error
exchange.send('a', 'placeOrder', { instrument: 'A', side: 'buy', quantity: 1, account: 'M1' });
// @ts-expect-error
exchange.send('a', 'cancelOrder', { order: '1' }).result.order;
// @ts-expect-error
exchange.list('trades')[0].price.length;
// @ts-expect-error
(await startVenue()).port;
`;

const env = {
  // Without what `npm run` adds, such as this project's own commands.
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name))),
  PATH: process.env.PATH.split(':')
    .filter((path) => !path.endsWith('node_modules/.bin'))
    .join(':'),
  // npm 10 runs Prisma's install script, which would try to download an engine that Kontor never uses.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

async function step(title, work) {
  const start = performance.now();
  const note = await work();
  console.log(`  ${title}: ${((performance.now() - start) / 1000).toFixed(0)} s${note ? `, ${note}` : ''}`);
}

const commit = run(inProject(), 'git', 'rev-parse', 'HEAD').trim();

/** Each returns what `npm install` is given. */
const SOURCES = {
  git: () => `git+${pathToFileURL(inProject())}#${commit}`,
  async tarball(folder) {
    const clone = join(folder, 'clone');
    run(folder, 'git', 'clone', '--quiet', '--no-checkout', inProject(), clone);
    run(clone, 'git', 'checkout', '--quiet', commit);
    let tarball;
    await step('npm pack in a fresh clone', () => {
      tarball = join(clone, run(clone, 'npm', 'pack', '--loglevel=warn').trim().split('\n').at(-1));
      return `${(statSync(tarball).size / 1e6).toFixed(1)} MB`;
    });
    return tarball;
  },
};

async function checkDemo(project) {
  const options = { cwd: project, env, detached: true, stdio: ['ignore', 'pipe', 'inherit'] };
  const demo = spawn('npx', ['--no', 'kontor', 'demo', '--port', '0'], options);
  const closed = once(demo, 'close');
  // The whole group, as Ctrl-C would: npx does not pass every signal on.
  const interrupt = () => demo.exitCode === null && process.kill(-demo.pid, 'SIGINT');
  const timer = setTimeout(interrupt, DEMO_PATIENCE_MILLISECONDS);
  process.once('SIGINT', interrupt);
  try {
    const origin = await new Promise((resolve, reject) => {
      let output = '';
      demo.stdout.on('data', (text) => {
        const found = /Console: (\S+)\n/.exec((output += text));
        if (found) resolve(found[1]);
      });
      closed.then(() => reject(new Error(`The demo did not open: ${output}`)), reject);
    });
    const page = await (await fetch(origin)).text();
    const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], origin));
    assert.equal(script.status, 200);
    assert.match(script.headers.get('content-type'), /javascript/);
    return `the console's script has ${Math.round((await script.arrayBuffer()).byteLength / 1000)} kB`;
  } finally {
    clearTimeout(timer);
    process.off('SIGINT', interrupt);
    interrupt();
    await closed;
  }
}

/** Without skipLibCheck, so Kontor's declarations are checked too. */
function checkExports(project) {
  const programs = [...EXAMPLES.map(({ program }) => program), MISUSE];
  programs.forEach((program, index) => writeFileSync(join(project, `${index}.ts`), program));
  const flags = [
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    ...programs.map((_, index) => `${index}.ts`),
  ];
  execFileSync(process.execPath, [inProject('node_modules/typescript/bin/tsc'), ...flags], {
    cwd: project,
    stdio: 'inherit',
  });
  EXAMPLES.forEach(({ output }, index) => assert.equal(run(project, process.execPath, `${index}.js`), output));
}

async function check(way, folder) {
  console.log(`From ${way}, with npm ${run(folder, 'npm', '--version').trim()} on Node ${process.version}:`);
  const source = await SOURCES[way](folder);
  const project = join(folder, 'project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  await step('npm install', () => {
    run(project, 'npm', 'install', '--no-audit', '--no-fund', source);
    const megabytes = (path) => parseInt(run(project, 'du', '-sm', path), 10);
    return `${megabytes('node_modules')} MB, of which Kontor has ${megabytes('node_modules/kontor')}`;
  });
  const { version } = JSON.parse(readFileSync(inProject('package.json'), 'utf8'));
  assert.equal(run(project, 'npx', '--no', '--', 'kontor', '--version').trim(), version);
  await step('npx kontor demo', () => checkDemo(project));
  await step("the manual's examples through tsc --strict and Node", () => checkExports(project));
}

const ways = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES);
assert(
  ways.every((way) => Object.hasOwn(SOURCES, way)),
  'The ways are git and tarball.',
);
for (const way of ways) {
  const folder = mkdtempSync(join(tmpdir(), 'kontor-install-'));
  await check(way, folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}
