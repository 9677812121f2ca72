import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a module in the project's folder, where it imports the built package by its name. */
export async function runProgram(source, variables) {
  const env = { PATH: process.env.PATH, ...variables };
  const child = spawn(process.execPath, ['--input-type=module', '--eval', source], { cwd: PROJECT, env });
  const [stdout, stderr, [code, signal]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { stdout, stderr, status: code ?? signal };
}
