import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PROJECT } from '../memory/program.js';
import { defer } from '../support/cleanup.js';
import { QUICK_START, temporaryFolder } from '../support/spawned-venue.js';

/** A shell in an empty folder with the project's examples, the command `kontor`, and a clock that begins at `now`. */
export class Terminal {
  #exports = [];

  static async open(now) {
    const folder = await temporaryFolder();
    const [bin, shift] = [join(folder, 'bin'), join(folder, 'shift')];
    await mkdir(bin);
    const kontor = `#!/bin/sh\nexec "${process.execPath}" ${QUICK_START} "${join(PROJECT, 'dist/cli/main.js')}" "$@"\n`;
    await writeFile(join(bin, 'kontor'), kontor, { mode: 0o755 });
    await writeFile(shift, String(Date.parse(now) - Date.now()));
    for (const name of ['examples', 'node_modules']) await symlink(join(PROJECT, name), join(folder, name));
    const variables = {
      PATH: `${bin}:${process.env.PATH}`,
      NODE_OPTIONS: `--import=${new URL('../cli/shifted-clock.js', import.meta.url).href}`,
      CLOCK_SHIFT_FILE: shift,
    };
    return Object.assign(new Terminal(), { folder, variables });
  }

  /** Starts a line, which is stopped after the test if it has not ended. */
  start(line) {
    const script = [...this.#exports, line].join('\n');
    const child = spawn('sh', ['-ec', script], {
      cwd: this.folder,
      env: this.variables,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const job = { output: '', status: undefined };
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (job.output += text));
    job.ended = once(child, 'close').then(([code, signal]) => (job.status = code ?? signal));
    job.reaches = async (probe) => {
      let value;
      while (!(value = await probe())) {
        if (job.status !== undefined) throw new Error(`${line} ended with ${job.status}: ${job.output}`);
        await sleep(50);
      }
      return value;
    };
    defer(() => child.kill('SIGTERM') && job.ended);
    return job;
  }

  /** Runs a line that must succeed, and returns its output. */
  async run(line) {
    const job = this.start(line);
    if ((await job.ended) !== 0) throw new Error(`${line} ended with ${job.status}: ${job.output}`);
    if (line.startsWith('export ')) this.#exports.push(line);
    return job.output;
  }
}
