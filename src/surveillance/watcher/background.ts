import type { Worker } from 'node:worker_threads';
import { startThread } from '../threads.ts';

const RESTART_MILLISECONDS = 1000;

/** Keeps a watcher running in a thread of its own, and starts another if that one dies. */
export class BackgroundWatcher {
  #thread: Worker;
  #restart: NodeJS.Timeout | undefined;

  constructor(
    private readonly databaseUrl: string,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.#thread = this.#start();
  }

  async stop(): Promise<void> {
    clearTimeout(this.#restart);
    await this.#thread.off('exit', this.#startAgain).terminate();
  }

  #start(): Worker {
    return startThread('watcher', this.databaseUrl)
      .on('message', this.onFailure)
      .on('error', this.onFailure)
      .on('exit', this.#startAgain);
  }

  readonly #startAgain = (): void => {
    this.#restart = setTimeout(() => (this.#thread = this.#start()), RESTART_MILLISECONDS);
  };
}
