import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { startEmbeddedPostgres } from '../../dist/store/embedded-postgres.js';
import { inProject } from '../../scripts/support/project.js';
import { http } from './clients.js';

const STOP_MILLISECONDS = 15_000;
const COMMIT_SAMPLES = 200;

/** One Postgres, and on it Kontor and the baseline: each `{ url, token, sql }`, a process with its own database. */
export class Lab {
  #cleanUps = [];

  async open({ profile }) {
    // Not in the temporary folder, which may be memory, where fsync costs nothing.
    await mkdir(inProject('.kontor'), { recursive: true });
    const folder = await mkdtemp(inProject('.kontor/bench-'));
    this.#cleanUps.push(() => rm(folder, { recursive: true, force: true }));
    this.postgres = await startEmbeddedPostgres(folder);
    this.#cleanUps.push(this.postgres.stop);
    this.admin = await this.#connect(this.postgres.url);
    this.database = await describeDatabase(this.admin);

    const profiling = profile ? ['--cpu-prof', `--cpu-prof-dir=${profile}`] : [];
    [this.operator, this.baseline] = [
      await this.#startServer('kontor', [...profiling, inProject('dist/cli/main.js'), 'serve', '--port', '0']),
      await this.#startServer('baseline', [inProject('bench/baseline/server.js')]),
    ];
    this.kontor = { ...this.operator, token: await this.#foundVenue() };
  }

  /** The baseline keeps no reference data: it takes any instrument. */
  async listInstruments(ids) {
    const terms = { product: 'POWER', expiresAt: '2999-01-01T00:00:00Z', contractVolume: '1' };
    for (const id of ids) await this.#supervise('listInstrument', { id, ...terms });
  }

  async close() {
    while (this.#cleanUps.length > 0) await this.#cleanUps.pop()();
  }

  async #foundVenue() {
    const product = { group: 'POWER', commodity: 'POWER', kind: 'FUTURE', marketModel: 'CONTINUOUS', tickSize: '0.01' };
    await this.#supervise('defineProduct', { id: 'POWER', name: 'Power future', ...product });
    await this.#supervise('admitMember', { id: 'MEMBER', name: 'Member', roles: ['PARTICIPANT', 'CLEARING_MEMBER'] });
    return (await this.#supervise('createUser', { id: 'trader', role: 'TRADER', member: 'MEMBER' }, 'token')).token;
  }

  async #supervise(name, input, fields = '') {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
    const query = `mutation($input: ${type}!) { ${name}(input: $input) { ${fields} rejection { message } } }`;
    const client = http.connect(this.operator);
    const payload = await client.send(query, { input }).finally(client.close);
    assert.equal(payload.rejection, null, payload.rejection?.message);
    return payload;
  }

  async #connect(connectionString) {
    const sql = new pg.Client({ connectionString });
    await sql.connect();
    this.#cleanUps.push(() => sql.end());
    for (const setting of ['fsync', 'synchronous_commit', 'full_page_writes']) {
      assert.equal((await sql.query(`SHOW ${setting}`)).rows[0][setting], 'on', `${setting} must be on.`);
    }
    return sql;
  }

  async #startServer(name, args) {
    await this.admin.query(`CREATE DATABASE ${name}`);
    const databaseUrl = new URL(`/${name}`, this.postgres.url).href;
    const token = randomBytes(32).toString('hex');
    const env = { DATABASE_URL: databaseUrl, KONTOR_OPERATOR_TOKEN: token, KONTOR_RATE_LIMIT: '0' };
    const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
    const exited = once(child, 'exit');
    this.#cleanUps.push(() => stop(child, exited));

    const url = await Promise.race([announcedUrl(child), exited.then(() => undefined)]);
    assert(url, `The ${name} server did not start.`);
    while (!(await fetch(new URL('/readyz', url))).ok) await sleep(50);
    return { name, url, token, sql: await this.#connect(databaseUrl) };
  }
}

/** Also passes on the server's warnings and errors. */
function announcedUrl(child) {
  return new Promise((resolve) => {
    createInterface(child.stdout).on('line', (line) => {
      const { url, level } = JSON.parse(line);
      if (url) resolve(url);
      if (level >= 40) console.error(line);
    });
  });
}

async function stop(child, exited) {
  child.kill('SIGTERM');
  const timer = setTimeout(() => child.kill('SIGKILL'), STOP_MILLISECONDS);
  await exited;
  clearTimeout(timer);
}

/** What a commit costs on this disk decides how much there is to gain from sharing one. */
async function describeDatabase(sql) {
  await sql.query('CREATE TABLE probe (n integer)');
  const started = performance.now();
  for (let n = 0; n < COMMIT_SAMPLES; n++) await sql.query('INSERT INTO probe VALUES (1)');
  const commitMilliseconds = (performance.now() - started) / COMMIT_SAMPLES;
  return { version: (await sql.query('SHOW server_version')).rows[0].server_version, commitMilliseconds };
}
