import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../../../src/store/embedded/postgres.ts';
import { query } from '../../support/postgres.js';
import { startNode, storeModule, until } from '../support/child-process.js';

let privateFolder, dataDir, cleanUps;

beforeEach(() => {
  // Mode 0700: when the tests run as root, the user that Postgres runs as has no way through it.
  privateFolder = mkdtempSync(join(tmpdir(), 'kontor embedded-'));
  dataDir = join(privateFolder, 'data');
  cleanUps = [];
});

afterEach(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
  rmSync(privateFolder, { recursive: true, force: true, maxRetries: 5 });
});

async function start(folder = dataDir, warn = undefined) {
  const postgres = await startEmbeddedPostgres(folder, warn);
  cleanUps.push(postgres.stop);
  return postgres;
}

/** Starts Postgres from another Node, which runs `rest` and prints the URL. */
function startInChild(rest = '', options = {}) {
  const node = startNode(
    `import { startEmbeddedPostgres } from ${storeModule('embedded/postgres.ts')};
     const postgres = await startEmbeddedPostgres(${JSON.stringify(dataDir)});
     ${rest};
     console.log(postgres.url);`,
    options,
  );
  cleanUps.push(node.kill);
  return node;
}

const inCluster = (name) => join(dataDir, 'postgres', name);
const pidFile = () => inCluster('data/postmaster.pid');
const postmasterPid = () => parseInt(readFileSync(pidFile(), 'utf8'), 10);
const store = (url) => query(url, 'CREATE TABLE kept AS SELECT 42 AS answer');
const recall = async (url) => (await query(url, 'SELECT answer FROM kept'))[0].answer;
const recallOnceUp = (url) => until(() => recall(url).catch(() => undefined));

test('is durable, on loopback, in UTF-8 with C collation, whatever the environment says', async () => {
  const env = { ...process.env, LC_ALL: 'de_DE.ISO-8859-1', PGDATA: '/nowhere', PGPORT: '1' };
  const node = startInChild("process.on('SIGTERM', postgres.stop)", { env });
  const settings = await query(
    await node.nextLine(),
    `SELECT current_setting('listen_addresses') AS addresses, current_setting('unix_socket_directories') AS sockets,
            current_setting('fsync') AS fsync, current_setting('synchronous_commit') AS commit,
            current_setting('server_encoding') AS encoding, datcollate AS collation
     FROM pg_database WHERE datname = current_database()`,
  );
  process.kill(node.pid, 'SIGTERM');
  await node.exited;
  expect(settings).toEqual([
    { addresses: '127.0.0.1', sockets: '', fsync: 'on', commit: 'on', encoding: 'UTF8', collation: 'C' },
  ]);
});

test('demands its password, keeps that private, and opens up no folder', async () => {
  const url = new URL((await start()).url);
  url.password = 'wrong';
  await expect(query(url.href, 'SELECT 1')).rejects.toThrow('password authentication failed');
  const modes = [inCluster('password'), dataDir, privateFolder].map((path) => statSync(path).mode & 0o777);
  expect(modes).toEqual([0o600, 0o700, 0o700]);
});

test('keeps its data across a stop', async () => {
  const first = await start();
  await store(first.url);
  await first.stop();
  await expect(recall(first.url)).rejects.toThrow('ECONNREFUSED');
  expect(await recall((await start()).url)).toBe(42);
});

test('refuses a second start on the same folder, and the first is unharmed', async () => {
  const { url } = await start();
  await store(url);
  const pid = postmasterPid();
  await expect(start()).rejects.toThrow(`Another kontor is using ${dataDir}`);
  expect([postmasterPid(), await recall(url)]).toEqual([pid, 42]);
});

test('replaces a Postgres that outlived kill -9 of Node', async () => {
  const node = startInChild();
  const orphanUrl = await node.nextLine();
  await node.kill();
  await store(orphanUrl);
  const orphanPid = postmasterPid();

  expect(await recall((await start()).url)).toBe(42);
  expect(postmasterPid()).not.toBe(orphanPid);
});

test('leaves alone a process that has inherited the pid in a stale pid file', async () => {
  const first = await start();
  await store(first.url);
  const stale = readFileSync(pidFile(), 'utf8');
  await first.stop();
  const bystander = startNode('setInterval(() => {}, 1000)');
  cleanUps.push(bystander.kill);
  writeFileSync(pidFile(), stale.replace(/^\d+/, bystander.pid));

  expect(await recall((await start()).url)).toBe(42);
  expect(await bystander.kill()).toEqual([null, 'SIGKILL']);
});

test('a copy of a folder in use starts without stopping the original', async () => {
  const { url } = await start();
  await store(url);
  const pid = postmasterPid();
  execFileSync('cp', ['-R', dataDir, `${dataDir}-copy`]);

  expect(await recall((await start(`${dataDir}-copy`)).url)).toBe(42);
  expect([postmasterPid(), await recall(url)]).toEqual([pid, 42]);
});

test('starts afresh after a first start was killed during initdb', async () => {
  const node = startInChild('', { detached: true });
  const holdsFiles = (name) => name.includes('draft') && existsSync(join(dataDir, name, 'data/PG_VERSION'));
  await until(() => existsSync(dataDir) && readdirSync(dataDir).some(holdsFiles));
  process.kill(-node.pid, 'SIGKILL');
  await node.exited;

  expect(await query((await start()).url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
  expect(readdirSync(dataDir).sort()).toEqual(['kontor.lock', 'postgres']);
});

test('serves on after Ctrl-C, until it is told to stop', async () => {
  const handlers = "process.on('SIGINT', () => console.log('draining')).on('SIGTERM', postgres.stop)";
  const node = startInChild(handlers, { detached: true });
  const url = await node.nextLine();
  await store(url);
  const pid = postmasterPid();

  process.kill(-node.pid, 'SIGINT');
  expect(await node.nextLine()).toBe('draining');
  expect([await recall(url), postmasterPid()]).toEqual([42, pid]);

  process.kill(node.pid, 'SIGTERM');
  expect(await node.exited).toEqual([0, null]);
  expect(existsSync(pidFile())).toBe(false);
});

test('comes back on the same port when Postgres is killed', async () => {
  const warnings = [];
  const { url } = await start(dataDir, (message) => warnings.push(message));
  await store(url);
  process.kill(postmasterPid(), 'SIGKILL');

  expect(await recallOnceUp(url)).toBe(42);
  expect(warnings[0]).toContain('Postgres ended unexpectedly');
});

test('says why Postgres does not start, and gives the folder up', async () => {
  await (await start()).stop();
  const configuration = inCluster('data/postgresql.conf');
  const sound = readFileSync(configuration);
  writeFileSync(configuration, 'shared_buffers = plenty\n');
  await expect(start()).rejects.toThrow(/^Postgres did not start: configuration file .* contains errors \(see .*\)$/);

  writeFileSync(configuration, sound);
  await expect(start()).resolves.toHaveProperty('url');
});
