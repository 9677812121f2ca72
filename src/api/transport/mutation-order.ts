/**
 * Keeps one socket's mutations in the order sent. A mutation with one root field queues its command as it
 * starts, so the next may start at once. One with several queues each only when the one before has
 * committed, so whatever follows it has to wait.
 */
export class MutationOrder {
  #held: Promise<unknown> | undefined;

  run<T>(hasOneField: boolean, execute: () => T | Promise<T>): T | Promise<T> {
    if (hasOneField && this.#held === undefined) return execute();
    const started = (this.#held ?? Promise.resolve()).then(() => ({ result: execute() }));
    const finished = started.then(({ result }) => result);
    const release = (): void => {
      if (this.#held === held) this.#held = undefined;
    };
    const held: Promise<unknown> = (hasOneField ? started : finished).then(release, release);
    this.#held = held;
    return finished;
  }
}
