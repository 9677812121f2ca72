import { setTimeout as sleep } from 'node:timers/promises';

const DRAIN_MILLISECONDS = 5000;

/** Waits for what is under way as a node stops, but not for ever. */
export async function drain(isDone: () => boolean): Promise<void> {
  for (const end = performance.now() + DRAIN_MILLISECONDS; !isDone() && performance.now() < end;) await sleep(10);
}
