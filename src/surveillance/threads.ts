import { constants, setPriority } from 'node:os';
import { Worker } from 'node:worker_threads';

/** A thread runs what was built, whether this module is the built one or its source. */
export function startThread(name: 'watcher' | 'trial', workerData: unknown): Worker {
  return new Worker(new URL(`../../dist/surveillance/${name}/thread.js`, import.meta.url), { name, workerData });
}

/** Lets the calling thread run only when the loop does not. Anywhere but on Linux it would slow the whole process. */
export function giveWay(): void {
  if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_LOW);
}
