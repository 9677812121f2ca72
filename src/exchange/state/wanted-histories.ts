import { keyOf } from '../values/keys.ts';
import type { State } from './state.ts';
import type { Rows } from './tables.ts';

interface Holder {
  readonly memberId: string;
  readonly instrumentId: string;
}

/**
 * Whose positions a turn may have to recount: those of all who hold or are offered a recalled fill, in its contract and
 * in all that cascades link it to.
 */
export class WantedHistories {
  readonly #wanted = new Map<string, Holder>();
  readonly #contracts = new Set<string>();
  readonly #takers = new Set<string>();
  #expectsTakeUps = false;

  constructor(private readonly state: State) {}

  noteHolders({ fills = [], giveUps = [] }: Rows): void {
    for (const { status, settlementDay, memberId, instrumentId } of fills) {
      if (status !== 'ACTIVE' || settlementDay !== null) continue;
      this.#want(memberId, instrumentId);
      this.#contracts.add(instrumentId);
    }
    for (const { status, lastDay, toId, instrumentId } of giveUps)
      if (status === 'PENDING' && lastDay === null) this.#want(toId, instrumentId);
  }

  noteTaker(memberId: string): void {
    this.#takers.add(memberId);
  }

  /** A give-up that is not stored may be one that this turn offers, to any taker that it names. */
  expectTakeUps(): void {
    this.#expectsTakeUps = true;
  }

  /** The contracts to look up for each member, and the instruments without which the rest cannot be told. */
  take(): { byMember: Map<string, string[]>; missingInstruments: string[] } {
    if (this.#expectsTakeUps) for (const taker of this.#takers) for (const id of this.#contracts) this.#want(taker, id);
    const byMember = new Map<string, string[]>();
    for (const [key, { memberId, instrumentId }] of this.#wanted) {
      const instrument = this.state.tables.instruments.get(instrumentId);
      if (instrument === undefined) continue;
      this.#wanted.delete(key);
      this.state.histories.add(memberId, instrumentId);
      byMember.set(memberId, [...(byMember.get(memberId) ?? []), instrumentId]);
      for (const id of instrument.cascadedInto) this.#want(memberId, id);
      for (const source of instrument.cascadedFrom ?? []) this.#want(memberId, source.instrumentId);
    }
    return { byMember, missingInstruments: [...this.#wanted.values()].map(({ instrumentId }) => instrumentId) };
  }

  clear(): void {
    for (const collection of [this.#wanted, this.#contracts, this.#takers]) collection.clear();
    this.#expectsTakeUps = false;
  }

  #want(memberId: string, instrumentId: string): void {
    if (!this.state.histories.has(memberId, instrumentId))
      this.#wanted.set(keyOf(memberId, instrumentId), { memberId, instrumentId });
  }
}
