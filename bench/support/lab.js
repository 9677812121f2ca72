import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import pg from 'pg';
import { inProject } from '../../scripts/support/project.js';
import { startEmbeddedPostgres } from '../../dist/store/embedded/postgres.js';
import { SERVE, ServerProcess } from './server-process.js';
import { foundVenue, listInstruments } from './venue.js';

const COMMIT_SAMPLES = 200;

/** One Postgres, and on it Kontor and the baseline: each `{ url, token, sql }`, a process with its own database. */
export class Lab {
  #cleanUps = [];
  #operatorToken = randomBytes(32).toString('hex');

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
    this.operator = await this.startAnew('kontor', [...profiling, ...SERVE]);
    this.baseline = await this.startAnew('baseline', [inProject('bench/baseline/server.js')]);
    this.kontor = await foundVenue(this.operator);
  }

  /** The baseline keeps no reference data: it takes any instrument. */
  listInstruments(ids) {
    return listInstruments(this.operator, ids);
  }

  /** Runs Node with `args` on a new database. */
  async startAnew(name, args) {
    await this.admin.query(`CREATE DATABASE ${name}`);
    return this.start(name, args);
  }

  /** Runs Node with `args` on a database that exists. The server's token is the operator's. */
  async start(name, args) {
    const databaseUrl = new URL(`/${name}`, this.postgres.url).href;
    const token = this.#operatorToken;
    const child = new ServerProcess(args, {
      DATABASE_URL: databaseUrl,
      KONTOR_OPERATOR_TOKEN: token,
      KONTOR_RATE_LIMIT: '0',
    });
    this.#cleanUps.push(() => child.stop());
    const { url, startMilliseconds } = await child.ready(name);
    const sql = await this.#connect(databaseUrl);
    const stop = () => Promise.all([child.stop(), sql.end()]);
    return { name, url, token, sql, startMilliseconds, usage: (options) => child.usage(options), stop };
  }

  async close() {
    while (this.#cleanUps.length > 0) await this.#cleanUps.pop()();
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
}

/** What a commit costs on this disk decides how much there is to gain from sharing one. */
async function describeDatabase(sql) {
  await sql.query('CREATE TABLE probe (n integer)');
  const started = performance.now();
  for (let n = 0; n < COMMIT_SAMPLES; n++) await sql.query('INSERT INTO probe VALUES (1)');
  const commitMilliseconds = (performance.now() - started) / COMMIT_SAMPLES;
  return { version: (await sql.query('SHOW server_version')).rows[0].server_version, commitMilliseconds };
}
