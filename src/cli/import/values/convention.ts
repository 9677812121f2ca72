import { quoted } from '../../../exchange/values/rejection.ts';
import { Unreadable } from '../faults.ts';

/** What a text means under each way of writing. It is left out under a way that it does not fit. */
export type Readings<Way extends string> = Partial<Record<Way, string | undefined>>;

/**
 * Something that files write in one of two ways. A flag decides it, or else the values that fit one way alone, or else
 * the hints.
 */
export class Convention<Way extends string> {
  /** For each way, the first value that shows it. */
  readonly #witnesses = new Map<Way, string>();
  /** For each way, the first value that fits both, and is likely only in this one. */
  readonly #hints = new Map<Way, string>();

  constructor(
    readonly flag: string,
    private readonly ways: readonly Way[],
    readonly chosen: Way | undefined,
  ) {}

  witness(readings: Readings<Way>, text: string, row: number): void {
    const [way, other] = this.ways.filter((each) => readings[each] !== undefined);
    if (way && !other && !this.#witnesses.has(way)) this.#witnesses.set(way, `${quoted(text)} in row ${row}`);
  }

  hint(way: Way | undefined, text: string, row: number): void {
    if (way && !this.#hints.has(way)) this.#hints.set(way, `${quoted(text)} in row ${row}`);
  }

  /** The one meaning of `text`, or nothing if it has none. Every value must have been witnessed first. */
  decide(readings: Readings<Way>, text: string): string | Unreadable | undefined {
    const meanings = [...new Set(this.ways.flatMap((way) => readings[way] ?? []))];
    if (meanings.length === 0) return undefined;
    if (this.chosen)
      return readings[this.chosen] ?? new Unreadable(`${quoted(text)} does not fit ${this.flag} ${this.chosen}.`);
    const [first, second] = this.#evidence;
    const isOpen = meanings.length > 1;
    if (first && readings[first[0]] === undefined)
      return new Unreadable(`${quoted(text)} is written another way than ${first[1]}. Keep to one.`);
    if (!isOpen) return meanings[0];
    if (first && !second) return readings[first[0]];
    const why = first && second ? `the file has both ${first[1]} and ${second[1]}` : 'nothing in the file settles it';
    return new Unreadable(`${quoted(text)} may be ${meanings.join(' or ')}, and ${why}. ${this.advice}`, this.flag);
  }

  /** How the file writes, if anything tells. */
  get way(): Way | undefined {
    return this.chosen ?? [...this.#evidence.keys()][0];
  }

  /** The value by which the file was decided. */
  get example(): string | undefined {
    return [...this.#evidence.values()][0];
  }

  get #evidence(): ReadonlyMap<Way, string> {
    return this.#witnesses.size > 0 ? this.#witnesses : this.#hints;
  }

  get advice(): string {
    return `Give ${this.ways.map((way) => `${this.flag} ${way}`).join(' or ')}.`;
  }
}

export const DECIMAL_SIGNS = ['point', 'comma'] as const;
export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DecimalSign = (typeof DECIMAL_SIGNS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface ConventionFlags {
  readonly decimal?: DecimalSign;
  readonly dateOrder?: DateOrder;
}

/** A file's decimal sign does not prove that the other sign groups thousands in it. This is what does, or speaks against. */
class Thousands {
  /** Whether a price such as 1.234,5 shows it. */
  areGroupedInPrices = false;
  /** The first quantity such as 1200, and its row. */
  ungroupedQuantity: string | undefined;
}

export type Conventions = ReturnType<typeof newConventions>;

export function newConventions({ decimal, dateOrder }: ConventionFlags) {
  return {
    decimal: new Convention('--decimal', DECIMAL_SIGNS, decimal),
    dateOrder: new Convention('--date-order', DATE_ORDERS, dateOrder),
    thousands: new Thousands(),
  };
}
