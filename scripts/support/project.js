import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const inProject = (...path) => join(import.meta.dirname, '..', '..', ...path);

/** Runs a command in the project's root. If it fails, shows its output and ends this process too. */
export function run(command, args, env = {}) {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd: inProject(),
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status === 0) return;
  console.error(error?.message ?? stdout + stderr);
  process.exit(status ?? 1);
}
