import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defer } from './cleanup.js';
import { until } from './until.js';
import { OPENING, OPERATOR_TOKEN, Venue } from './venue.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Optimising Prisma's WebAssembly costs a third of a start, which a process that lives for one test never earns back. */
export const QUICK_START = '--liftoff-only';

export async function temporaryFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'kontor-test-'));
  defer(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** The built `kontor` command, with no setting but those given. */
export class Kontor {
  stdout = '';
  stderr = '';
  #child;
  #hasExited = false;

  constructor(args, settings = {}) {
    const env = { PATH: process.env.PATH, ...settings };
    this.#child = spawn(process.execPath, [QUICK_START, MAIN, ...args], { env, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const name of ['stdout', 'stderr']) {
      this.#child[name].setEncoding('utf8').on('data', (text) => (this[name] += text));
    }
    /** The exit code, or the signal that ended it. */
    this.exited = once(this.#child, 'close').then(([code, signal]) => {
      this.#hasExited = true;
      return code ?? signal;
    });
    defer(() => this.kill('SIGTERM'));
  }

  /** The first match in its output. */
  async printed(pattern) {
    const output = () => this.stdout + this.stderr;
    await until(() => pattern.test(output()) || this.#hasExited, output);
    const match = pattern.exec(output());
    if (match === null) throw new Error(`kontor ended without printing ${pattern}: ${output()}`);
    return match;
  }

  async url() {
    return (await this.printed(/http:\/\/127\.0\.0\.1:\d+\/graphql/))[0];
  }

  kill(signal) {
    this.#child.kill(signal);
    return this.exited;
  }
}

/** `kontor serve` in a process of its own: on `databaseUrl`, else on embedded Postgres in the folder `data`. */
export class SpawnedVenue extends Venue {
  process;

  constructor({ databaseUrl, data, settings }) {
    super(databaseUrl);
    this.args = ['serve', '--port', '0', '--clock', OPENING, ...(data ? ['--data', data] : [])];
    const usual = { DATABASE_URL: databaseUrl, KONTOR_OPERATOR_TOKEN: OPERATOR_TOKEN, KONTOR_RATE_LIMIT: '0' };
    this.settings = { ...usual, ...settings };
  }

  async start() {
    this.process = new Kontor(this.args, this.settings);
    this.url = await this.process.url();
    await this.readiness(200);
    return this;
  }
}
