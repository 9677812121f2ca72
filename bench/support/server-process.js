import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { inProject } from '../../scripts/support/project.js';

const STOP_MILLISECONDS = 15_000;
const PROBE = new URL('probe.js', import.meta.url).href;

export const SERVE = [inProject('dist/cli/main.js'), 'serve', '--port', '0'];

/** A Node process that logs its URL as JSON and has /readyz. */
export class ServerProcess {
  #started = performance.now();
  #child;
  #exited;

  constructor(args, env) {
    const stdio = ['ignore', 'pipe', 'inherit', 'ipc'];
    this.#child = spawn(process.execPath, ['--import', PROBE, ...args], { env, stdio });
    this.#exited = once(this.#child, 'exit');
  }

  async ready(name) {
    const url = await Promise.race([this.#announcedUrl(), this.#exited.then(() => undefined)]);
    assert(url, `The ${name} server did not start.`);
    while (!(await fetch(new URL('/readyz', url))).ok) await sleep(10);
    return { url, startMilliseconds: performance.now() - this.#started };
  }

  /** Its `cpuMicroseconds` so far and, `withMemory`, its `liveBytes`. */
  async usage({ withMemory = false } = {}) {
    this.#child.send({ withMemory });
    return (await once(this.#child, 'message'))[0];
  }

  async stop() {
    this.#child.kill('SIGTERM');
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), STOP_MILLISECONDS);
    await this.#exited;
    clearTimeout(timer);
  }

  /** Also passes on the server's warnings and errors. */
  #announcedUrl() {
    return new Promise((resolve) => {
      createInterface(this.#child.stdout).on('line', (line) => {
        const { url, level } = JSON.parse(line);
        if (url) resolve(url);
        if (level >= 40) console.error(line);
      });
    });
  }
}
