import type { Command } from '../../exchange/commands.ts';
import { overloaded } from '../errors.ts';

/** A command whose sender is waiting. */
export interface Pending {
  readonly command: Command;
  /** How many instructions it holds. */
  readonly weight: number;
  readonly queuedAt: number;
  /** It should have happened while no node was leading, so it comes before whatever has fallen due since. */
  readonly isOverdue: boolean;
  readonly resolve: (outcome: object) => void;
  readonly reject: (error: Error) => void;
  /** How many turns it has broken. After one, the next turn journals its refusal instead of applying it. */
  faults: number;
  /** The most commands that may share its turn. Halved while a fault is being tracked down. */
  maxBatchSize: number;
}

/** Fewer instructions are not worth a second commit. */
const SMALLEST_HALF = 32;

/** First in, first out, and bounded by instructions rather than by commands. */
export class CommandQueue {
  #waiting: Pending[] = [];
  #weight = 0;
  #lastTaken = 0;

  constructor(
    private readonly capacity: number,
    private readonly turnCapacity: number,
  ) {}

  get weight(): number {
    return this.#weight;
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  push(command: Command, isOverdue = false): Promise<object> {
    const weight = Math.min(weightOf(command), this.turnCapacity);
    // Nobody is left to send a cancel on disconnect again, and a socket causes just one.
    if (this.#weight + weight > this.capacity && command.kind !== 'endSessions')
      return Promise.reject(overloaded(this.capacity));
    this.#weight += weight;
    return new Promise((resolve, reject) => {
      const queuedAt = performance.now();
      const pending = { command, weight, queuedAt, isOverdue, resolve, reject, faults: 0, maxBatchSize: Infinity };
      if (isOverdue) this.#waiting.unshift(pending);
      else this.#waiting.push(pending);
    });
  }

  /**
   * Whatever is waiting, up to the size of a turn. Under load a turn leaves half of the work in hand to the
   * next, so that Postgres writes one half while this process reads and answers the other.
   */
  takeBatch(): Pending[] {
    const half = Math.max(SMALLEST_HALF, (this.#weight + this.#lastTaken) / 2);
    const most = this.#waiting[0]?.maxBatchSize ?? 0;
    let count = 0;
    let weight = 0;
    for (const pending of this.#waiting) {
      if (count === most || weight >= half || weight + pending.weight > this.turnCapacity) break;
      count++;
      weight += pending.weight;
    }
    this.#lastTaken = weight;
    return this.#take(count);
  }

  takeQueuedBefore(instant: number): Pending[] {
    const firstYounger = this.#waiting.findIndex(({ queuedAt }) => queuedAt >= instant);
    return this.#take(firstYounger === -1 ? this.#waiting.length : firstYounger);
  }

  /** Returns a batch that did not commit to the front, in its order. */
  putBack(batch: readonly Pending[]): void {
    this.#waiting = [...batch, ...this.#waiting];
    for (const { weight } of batch) this.#weight += weight;
  }

  #take(count: number): Pending[] {
    const taken = this.#waiting.splice(0, count);
    for (const { weight } of taken) this.#weight -= weight;
    return taken;
  }
}

/** A batch mutation weighs as much as its longest list. */
export function weightOf({ input }: Command): number {
  return Math.max(1, ...Object.values(input).map((value) => (Array.isArray(value) ? value.length : 0)));
}
