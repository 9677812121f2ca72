import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

/** Nothing else is inherited: neither the machine's locale, nor `PG…` settings, nor our secrets. */
export const PLAIN_ENVIRONMENT = { PATH: process.env.PATH, LC_ALL: 'C' };

export interface ProgramResult {
  /** Null if a signal ended the program. */
  status: number | null;
  output: string;
}

/** Runs a program to its end. It receives `descriptor`, if given, as its file descriptor 3. */
export async function run(
  program: string,
  args: string[],
  { descriptor, ...options }: SpawnOptions & { descriptor?: number } = {},
): Promise<ProgramResult> {
  const child = spawn(program, args, {
    cwd: '/',
    env: PLAIN_ENVIRONMENT,
    stdio: ['ignore', 'pipe', 'pipe', descriptor ?? 'ignore'],
    ...options,
  });
  const streams = [child.stdout, child.stderr].filter((stream) => stream !== null);
  const [, ...texts] = await Promise.all([once(child, 'close'), ...streams.map(text)]);
  return { status: child.exitCode, output: texts.join('').trim() };
}

/** Like `run`, for a program that must succeed. Returns its output. */
export async function mustRun(...args: Parameters<typeof run>): Promise<string> {
  const { status, output } = await run(...args);
  if (status !== 0) throw new Error(`${args[0]} failed: ${output}`);
  return output;
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return typeof error === 'object' && error !== null && 'code' in error && codes.includes(String(error.code));
}
