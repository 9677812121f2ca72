import { setTimeout as sleep } from 'node:timers/promises';

/** This only ends a wait that is in vain. On a busy machine the demo alone takes over a minute to open. */
const PATIENCE_MILLISECONDS = 150_000;

/** Polls `probe` and returns its first truthy value. `describe` says what was seen instead. */
export async function until(probe, describe = () => String(probe)) {
  const deadline = performance.now() + PATIENCE_MILLISECONDS;
  let value;
  while (!(value = await probe())) {
    if (performance.now() > deadline) throw new Error(`Waited in vain: ${describe()}`);
    await sleep(5);
  }
  return value;
}
