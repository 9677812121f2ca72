import { quoted } from '../../../exchange/values/rejection.ts';
import { refusal } from '../faults.ts';
import { columnLetters, textOf, type Cell, type SheetRow } from '../sheet.ts';
import type { Column, Columns } from '../values/columns.ts';

export interface LayoutFlags {
  /** Each is FIELD=HEADER. */
  readonly column?: readonly string[];
  readonly ignore?: readonly string[];
  /** Each is HEADER=VALUE. */
  readonly where?: readonly string[];
  readonly instrument?: string;
}

export interface Heading {
  readonly key: string;
  readonly column: Column<unknown>;
  readonly index: number;
  /** As the file has it. */
  readonly name: string;
  /** Such as `D (Price)`. */
  readonly label: string;
}

/** `opensAt` is the column `opens at`. */
export function titleOf(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** Case, spaces and punctuation make no difference to a name. */
export function fold(name: Cell | undefined): string {
  return typeof name === 'string' ? name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '') : '';
}

/** `TradeDate`, `TRADE_DATE` and `Trade date:` are all `trade date`. `Price £` is `price gbp`. */
export function wordsOf(name: string): string {
  const spelt = name.replaceAll('£', ' gbp ').replaceAll('$', ' usd ');
  const spaced = spelt.replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, ' ').replace(/[^\p{L}\p{N}]+/gu, ' ');
  return spaced.trim().toLowerCase();
}

export function labelOf(index: number, name: string): string {
  if (name === '') return columnLetters(index);
  return `${columnLetters(index)} (${name.replace(/\s+/g, ' ').slice(0, 40)})`;
}

/** Where a row has the name that a flag gives. Its exact spelling comes first, which tells `Price €` from `Price $`. */
export function indexesOf(name: string, { cells }: SheetRow): number[] {
  const where = (fits: (text: string) => boolean) => cells.flatMap((cell, index) => (fits(textOf(cell)) ? index : []));
  const exact = where((text) => text === name);
  return exact.length > 0 || fold(name) === '' ? exact : where((text) => fold(text) === fold(name));
}

/** Which of a file's columns is which, by the names that a kind knows and by the flags. */
export class Layout {
  /** The keys without which no row can be read. */
  readonly needed: readonly string[];
  /** The header that `--column` gives for a key. */
  readonly named = new Map<string, string>();
  readonly conditions: readonly (readonly [name: string, value: string])[];
  /** The headers that the user has dealt with, by `--ignore` or `--where`. */
  readonly #decided: readonly string[];
  readonly #keysByName: ReadonlyMap<string, string>;

  constructor(
    readonly columns: Columns,
    private readonly flags: LayoutFlags,
  ) {
    const terms = Object.entries(columns).filter(([, { pattern }]) => pattern === undefined);
    this.#keysByName = new Map(
      terms.flatMap(([key, { aliases }]) => [key, ...aliases].map((name) => [fold(name), key])),
    );
    const isGiven = (key: string): boolean => key === 'instrument' && flags.instrument !== undefined;
    this.needed = terms.filter(([key, { isOptional }]) => !isOptional && !isGiven(key)).map(([key]) => key);
    this.conditions = (flags.where ?? []).map((text) => pairIn(text, '--where takes HEADER=VALUE'));
    this.#decided = [...(flags.ignore ?? []), ...this.conditions.map(([name]) => name)];
    for (const [field, name] of (flags.column ?? []).map((text) => pairIn(text, '--column takes FIELD=HEADER'))) {
      const key = Object.keys(columns).find((each) => fold(each) === fold(field)) ?? this.#keysByName.get(fold(field));
      const fields = Object.keys(columns).map(titleOf).join(', ');
      if (key === undefined) throw refusal(`--column names ${quoted(field)}, which is none of ${fields}.`);
      if (this.named.has(key)) throw refusal(`--column names "${titleOf(key)}" twice.`);
      this.named.set(key, name);
    }
  }

  /** The columns that are read, if this row is the header. */
  headingsOf(header: SheetRow): Heading[] {
    const named = [...this.named].flatMap(([key, name]) => indexesOf(name, header).map((index) => ({ key, index })));
    const ignored = new Set(this.flags.ignore?.flatMap((name) => indexesOf(name, header)));
    const decided = this.decidedIn(header);
    return header.cells.flatMap((cell, index) => {
      const name = textOf(cell);
      const given = named.filter((each) => each.index === index).map(({ key }) => key);
      const meant = this.#keysByName.get(fold(name)) ?? this.#qualifierOf(name);
      // To choose rows by their status vouches for it. To choose them by their unit or day converts nothing.
      const known = meant === 'status' && decided.has(index) ? undefined : meant;
      const keys =
        given.length > 0 || known === undefined || this.named.has(known) || ignored.has(index) ? given : [known];
      return keys.flatMap((key) => {
        const column = this.columns[key];
        return column ? { key, column, index, name, label: labelOf(index, name) } : [];
      });
    });
  }

  decidedIn(header: SheetRow): Set<number> {
    return new Set(this.#decided.flatMap((name) => indexesOf(name, header)));
  }

  #qualifierOf(name: string): string | undefined {
    const words = wordsOf(name);
    return Object.keys(this.columns).find((key) => this.columns[key]?.pattern?.test(words));
  }
}

function pairIn(text: string, form: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw refusal(`${form}, not ${quoted(text)}.`);
  return [
    text.slice(0, at).trim(),
    text
      .slice(at + 1)
      .trim()
      .normalize(),
  ];
}
