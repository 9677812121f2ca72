import type { Exchange } from '../../exchange/exchange.ts';

interface Reader {
  readonly queuedAt: number;
  readonly resume: () => void;
  readonly reject: (error: Error) => void;
}

/** Lets queries read the exchange whenever it equals the database, and keeps them waiting while it does not. */
export class Readers {
  #committed: Exchange | undefined;
  #waiting: Reader[] = [];

  async read<T>(view: (exchange: Exchange) => T): Promise<T> {
    if (this.#committed) return view(this.#committed);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ queuedAt: performance.now(), resume: () => resolve(this.read(view)), reject });
    });
  }

  /** Those who wait have read by the time this returns. */
  expose(exchange: Exchange): void {
    this.#committed = exchange;
    for (const { resume } of this.#waiting.splice(0)) resume();
  }

  hide(): void {
    this.#committed = undefined;
  }

  get isExposed(): boolean {
    return this.#committed !== undefined;
  }

  rejectQueuedBefore(instant: number, error: Error): void {
    for (const { queuedAt, reject } of this.#waiting) if (queuedAt < instant) reject(error);
    this.#waiting = this.#waiting.filter(({ queuedAt }) => queuedAt >= instant);
  }
}
