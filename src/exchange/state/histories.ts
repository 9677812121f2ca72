import { keyOf } from '../values/keys.ts';

/** Whose fills, transfers and close-outs in which contracts have been recalled for this turn. */
export class Histories {
  readonly #recalled = new Set<string>();

  constructor(private turnStart: number) {}

  add(memberId: string, instrumentId: string): void {
    this.#recalled.add(keyOf(memberId, instrumentId));
  }

  has(memberId: string, instrumentId: string): boolean {
    return this.#recalled.has(keyOf(memberId, instrumentId));
  }

  /** The journal position after which memory has all of them. */
  knownSince(memberId: string, instrumentId: string): number {
    return this.has(memberId, instrumentId) ? 0 : this.turnStart;
  }

  endTurn(position: number): void {
    this.#recalled.clear();
    this.turnStart = position;
  }
}
