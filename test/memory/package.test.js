import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, normalize } from 'node:path';
import { PROJECT, runProgram } from './program.js';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');
const manifest = JSON.parse(read('package.json'));
const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

/** The files and packages that these modules or declarations import, however indirectly. */
function reachedFrom(...entries) {
  const [files, packages] = [new Set(entries.map(normalize)), new Set()];
  for (const file of files) {
    const imports =
      /^(?:import|export)\b[^;'"]*?(?:from |import )["']([^"']+)|^import ["']([^"']+)|\bimport\(["']([^"']+)/gm;
    for (const specifier of [...read(file).matchAll(imports)].map((match) => match.findLast(Boolean))) {
      if (specifier.startsWith('.')) files.add(join(dirname(file), specifier.replace(/\.ts$/, '.d.ts')));
      else packages.add(isBuiltin(specifier) ? specifier : packageOf(specifier));
    }
  }
  return { files: [...files], packages: [...packages].sort() };
}

const filesIn = (folder) =>
  readdirSync(join(PROJECT, folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(join(PROJECT, path)).isFile());

describe('the tarball', () => {
  let packed;
  beforeAll(() => {
    const flags = ['--dry-run', '--json', '--ignore-scripts', '--update-notifier=false'];
    const report = execFileSync('npm', ['pack', ...flags], { cwd: PROJECT, encoding: 'utf8', stdio: 'pipe' });
    packed = Object.values(JSON.parse(report))[0].files.map(({ path }) => path);
  });

  test('holds all that the command, the exports and their types need, and they need no development dependency', () => {
    const targets = Object.values(manifest.exports).flatMap((target) =>
      target.types ? Object.values(target) : target,
    );
    const programs = filesIn('dist').filter((path) => path.endsWith('.js') && !path.startsWith('dist/console/'));
    const { files, packages } = reachedFrom(manifest.bin.kontor, ...targets, ...programs);
    const assets = [...filesIn('dist/console'), ...filesIn('prisma/migrations'), 'examples/demo-venue.yaml'];
    expect([...files, ...assets, 'dist/console/index.html'].filter((path) => !packed.includes(path))).toEqual([]);
    expect(packages.filter((name) => !isBuiltin(name) && !(name in manifest.dependencies))).toEqual([]);
  });

  test('holds nothing else', () => {
    const expected =
      /^(dist\/console\/.+|dist\/.+\.(js|d\.ts)|prisma\/.+\.(sql|toml|prisma)|examples\/.+\.yaml|schema\.graphql|package\.json|README\.md|LICENSE)$/;
    expect(packed.filter((path) => !expected.test(path))).toEqual([]);
  });
});

test('kontor/exchange loads nothing of Postgres, Prisma or the server', () => {
  const { files, packages } = reachedFrom(manifest.exports['./exchange'].default);
  expect(files.filter((path) => !/^dist\/(exchange|memory)\//.test(path)).sort()).toEqual([
    'dist/api/scalars.js',
    'dist/sequencer/loop/requests.js',
  ]);
  expect(packages.join(' ')).toBe(
    '@noble/hashes decimal.js graphql lru-cache node:crypto node:fs node:util sorted-btree temporal-polyfill',
  );
});

test('the names that have been promised are exported, and the inside is closed', async () => {
  const { stdout } = await runProgram(`
    for (const name of ['exchange', 'testing', 'dist/exchange/exchange.js'])
      console.log(await import('kontor/' + name).then((found) => Object.keys(found).join(' '), ({ code }) => code));`);
  expect(stdout.trim().split('\n')).toEqual([
    'MemoryExchange RequestError dayOf formatPrice instantAt parsePrice',
    'RequestError startVenue',
    'ERR_PACKAGE_PATH_NOT_EXPORTED',
  ]);
});
