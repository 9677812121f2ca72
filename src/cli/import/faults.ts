import { count } from '../wording.ts';

export interface Place {
  /** As a spreadsheet numbers it. */
  readonly row?: number;
  /** Such as `D (Price)`. */
  readonly column?: string | undefined;
}

/** What is to be said about a cell, a row or the file. */
export interface Remark extends Place {
  readonly text: string;
}

/** The faults for which a file is refused. Nothing has been booked. */
export class Refusal extends Error {
  constructor(readonly faults: readonly Remark[]) {
    super(faults.slice(0, 1).map(describe).join());
  }
}

export function refusal(text: string, place: Place = {}): Refusal {
  return new Refusal([{ ...place, text }]);
}

export function refuseIfAny(faults: readonly Remark[]): void {
  if (faults.length > 0) throw new Refusal(inRowOrder(faults));
}

export function inRowOrder(remarks: readonly Remark[]): Remark[] {
  return remarks.toSorted((one, other) => (one.row ?? 0) - (other.row ?? 0));
}

/** Why a cell has no value. It is returned, so that every cell gets its turn. */
export class Unreadable {
  constructor(
    readonly cause: string,
    /** Faults with one topic have one cure. */
    readonly topic?: string,
  ) {}
}

/** Gathers the faults of cells. Of those with one topic, the first speaks for the rest. */
export class CellFaults {
  readonly #faults: (Remark & { others: number })[] = [];
  readonly #byTopic = new Map<string, { others: number }>();

  add(row: number, column: string | undefined, { cause, topic }: Unreadable): void {
    const first = topic === undefined ? undefined : this.#byTopic.get(topic);
    if (first) {
      first.others++;
      return;
    }
    const fault = { row, column, text: cause, others: 0 };
    this.#faults.push(fault);
    if (topic !== undefined) this.#byTopic.set(topic, fault);
  }

  list(): Remark[] {
    return this.#faults.map(({ others, text, ...place }) => ({
      ...place,
      text: others === 0 ? text : `${text} The same goes for ${count(others, 'more cell')}.`,
    }));
  }
}

export function describe({ row, column, text }: Remark): string {
  if (row === undefined) return text;
  return column === undefined ? `Row ${row}: ${text}` : `Row ${row}, column ${column}: ${text}`;
}
