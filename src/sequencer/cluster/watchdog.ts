import type { Survey } from '../../store/nodes/bus.ts';

/** After this long without a deposal, the last one is forgotten. */
const CALM_MILLISECONDS = 120_000;

/** Decides when a leader that says nothing is taken for frozen. */
export class Watchdog {
  #deposals = 0;
  #lastDeposal = -Infinity;

  constructor(private readonly patienceMilliseconds: number) {}

  /**
   * A leader may be silent because its work is large, and then the next would be too. So each deposal
   * doubles the patience, until one of them gets through.
   */
  mustDepose({ silentMilliseconds }: NonNullable<Survey['leader']>): boolean {
    const patience = this.patienceMilliseconds * 2 ** this.#deposals;
    if (performance.now() - this.#lastDeposal > CALM_MILLISECONDS + 2 * patience) this.#deposals = 0;
    if (silentMilliseconds <= patience) return false;
    this.#deposals++;
    this.#lastDeposal = performance.now();
    return true;
  }

  /** Whatever silenced the last leader has not kept this one from committing. */
  noteProgress(): void {
    this.#deposals = 0;
  }
}
