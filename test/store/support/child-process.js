import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

const IMPORT_TYPESCRIPT = new URL('../../../scripts/support/import-typescript.js', import.meta.url).href;

/** The literal with which a child's code imports a module of src/store. */
export const storeModule = (name) => JSON.stringify(new URL(`../../../src/store/${name}`, import.meta.url).href);

/** Runs `code` in a Node of its own, for tests that kill it. */
export function startNode(code, options) {
  const args = ['--import', IMPORT_TYPESCRIPT, '--input-type=module', '--eval', code];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'], ...options });
  const lines = [];
  child.stdout.setEncoding('utf8').on('data', (text) => lines.push(...text.trim().split('\n')));
  const exited = once(child, 'exit');
  return {
    pid: child.pid,
    exited,
    nextLine: () => until(() => lines.shift()),
    kill() {
      child.kill('SIGKILL');
      return exited;
    },
  };
}

/** The first truthy value of `probe`. */
export async function until(probe) {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await sleep(10)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Timed out waiting for ${probe}`);
}
