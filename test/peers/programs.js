import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chown, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { defer } from '../support/cleanup.js';
import { query } from '../support/postgres.js';
import { temporaryFolder } from '../support/spawned-venue.js';
import { until } from '../support/until.js';

const POSTGRES_FOLDER = process.env.POSTGRES_15_BIN ?? '/usr/lib/postgresql/15/bin';
const PGBOUNCER = process.env.PGBOUNCER ?? '/usr/sbin/pgbouncer';

/** Neither Postgres nor PgBouncer runs as root. */
const idOfNobody = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
const ACCOUNT = process.getuid() === 0 ? { uid: idOfNobody('-u'), gid: idOfNobody('-g') } : {};
const OPTIONS = { ...ACCOUNT, cwd: '/', env: { PATH: process.env.PATH } };

function installed(path, debianPackage, variable) {
  if (existsSync(path)) return path;
  throw new Error(`These tests need ${path}. Install the package ${debianPackage}, or set ${variable}.`);
}

const postgresProgram = (name) => installed(join(POSTGRES_FOLDER, name), 'postgresql-15', 'POSTGRES_15_BIN');
const run = (program, args) => promisify(execFile)(program, args, OPTIONS);

/** Runs one of the programs that come with Postgres 15. */
export const runPostgres = (name, ...args) => run(postgresProgram(name), args);

/** A folder that the programs may write to. */
export async function programFolder() {
  const folder = await temporaryFolder();
  if (ACCOUNT.uid !== undefined) await chown(folder, ACCOUNT.uid, ACCOUNT.gid);
  return folder;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Runs a server until the test ends, and waits until it answers at `url`. */
async function serve(program, args, stopSignal, url) {
  const child = spawn(program, args, { ...OPTIONS, stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (log += text));
  defer(() => child.kill(stopSignal) && exited);
  await until(
    () => query(url, 'SELECT').catch(() => false),
    () => log,
  );
  return url;
}

async function serveCluster(data, settings) {
  const port = await freePort();
  const all = { port, listen_addresses: '127.0.0.1', unix_socket_directories: '', ...settings };
  const args = ['-D', data, ...Object.entries(all).flatMap(([name, value]) => ['-c', `${name}=${value}`])];
  return serve(postgresProgram('postgres'), args, 'SIGINT', `postgres://kontor@127.0.0.1:${port}/postgres`);
}

/** Postgres 15, with a certificate for `localhost` that signs itself. */
export async function startPostgres(settings) {
  const folder = await programFolder();
  const [data, certificate, key] = ['data', 'server.crt', 'server.key'].map((name) => join(folder, name));
  await runPostgres('initdb', '-D', data, '-U', 'kontor', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');
  const request = 'req -x509 -nodes -newkey rsa:2048 -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  await run('openssl', [...request.split(' '), '-out', certificate, '-keyout', key]);
  const url = await serveCluster(data, { ssl: 'on', ssl_cert_file: certificate, ssl_key_file: key, ...settings });
  return { url, certificate };
}

export async function startStandby(primaryUrl, settings) {
  const data = join(await programFolder(), 'data');
  await runPostgres('pg_basebackup', '-d', primaryUrl, '-D', data, '-R', '--checkpoint=fast', '--no-sync');
  return serveCluster(data, settings);
}

/** Returns `databaseUrl` as it is reached through a new PgBouncer. */
export async function startPgBouncer(databaseUrl, settings) {
  const program = installed(PGBOUNCER, 'pgbouncer', 'PGBOUNCER');
  const [folder, port, url] = [await programFolder(), await freePort(), new URL(databaseUrl)];
  const [configuration, users] = [join(folder, 'pgbouncer.ini'), join(folder, 'users')];
  const usual = { listen_addr: '127.0.0.1', unix_socket_dir: '', auth_type: 'trust', default_pool_size: 40 };
  const lines = Object.entries({ ...usual, listen_port: port, auth_file: users, ...settings }).map(
    ([name, value]) => `${name} = ${value}`,
  );
  await writeFile(users, '"kontor" ""\n');
  await writeFile(
    configuration,
    ['[databases]', `* = host=127.0.0.1 port=${url.port}`, '[pgbouncer]', ...lines].join('\n'),
  );
  return serve(program, [configuration], 'SIGKILL', Object.assign(url, { port }).href);
}
