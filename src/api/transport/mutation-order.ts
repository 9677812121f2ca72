import type { ExecutionResult } from 'graphql';
import { apiError } from '../errors.ts';

/** Of those with several fields. The others leave all at once, and meet the limit of the sequencer's queue. */
const MAX_WAITING = 1000;

/**
 * Keeps one socket's mutations in the order sent. A mutation with one root field queues its command as it
 * starts, so the next may start at once. One with several queues each only when the one before has
 * committed, so whatever follows it has to wait.
 */
export class MutationOrder {
  #held: Promise<unknown> | undefined;
  #waiting = 0;

  constructor(private readonly capacity = MAX_WAITING) {}

  run<T>(hasOneField: boolean, execute: () => T | Promise<T>): T | Promise<T> | ExecutionResult {
    if (hasOneField && this.#held === undefined) return execute();
    const weight = hasOneField ? 0 : 1;
    if (this.#waiting + weight > this.capacity) {
      const message = `${this.capacity} mutations with several fields are waiting. Nothing was applied; try again.`;
      return { errors: [apiError('OVERLOADED', message)] };
    }
    this.#waiting += weight;
    const started = (this.#held ?? Promise.resolve()).then(() => {
      this.#waiting -= weight;
      return { result: execute() };
    });
    const finished = started.then(({ result }) => result);
    const release = (): void => {
      if (this.#held === held) this.#held = undefined;
    };
    const held: Promise<unknown> = (hasOneField ? started : finished).then(release, release);
    this.#held = held;
    return finished;
  }
}
