import { MAX_REFERENCE_LENGTH } from '../../../exchange/values/input.ts';
import { quoted } from '../../../exchange/values/rejection.ts';
import { Unreadable } from '../faults.ts';
import { DateCell, NumberCell, type Filled } from '../sheet.ts';
import type { Conventions } from './convention.ts';
import { dateReadings, formatMoment, readDay, readMoment, type Moment } from './dates.ts';
import {
  isOpenNumber,
  plainDigits,
  readPrice,
  readQuantity,
  SPREADSHEET_DIGITS,
  witnessPrice,
  witnessQuantity,
} from './numbers.ts';
import type { Yardstick } from './yardstick.ts';

interface ValueType<T> {
  /** Why a column of this name, given as words in lower case, cannot be read as it stands. */
  readonly checkHeading?: (words: string) => string | undefined;
  /** Whether `witness` and `read` want to know what the venue expects of the row's contract. */
  readonly needsYardstick?: (text: string) => boolean;
  /** Shows the conventions a text, before any is read. */
  readonly witness?: (text: string, row: number, conventions: Conventions, yardstick?: Yardstick) => void;
  readonly read: (cell: Filled, conventions: Conventions, yardstick?: Yardstick) => T | Unreadable;
  /** What counts where several columns of this sort have a value. Left out: the first. */
  combine?(one: NonNullable<T>, other: NonNullable<T>): T;
  /** For a dry run. Left out: the value is its own text. */
  show?(value: NonNullable<T>): string;
}

export interface Column<T> extends ValueType<T> {
  readonly help: string;
  readonly aliases: readonly string[];
  /** It may be missing, and its cells empty. */
  readonly isOptional: boolean;
  /** Only a qualifier has one. It is known by the words in its name, and a file may have several of a sort. */
  readonly pattern?: RegExp;
}

export type Columns = Readonly<Record<string, Column<unknown>>>;
export type ValuesOf<C extends Columns> = {
  readonly [Key in keyof C]: Exclude<ReturnType<C[Key]['read']>, Unreadable>;
};

export function required<T>(type: ValueType<T>, help: string, ...aliases: string[]): Column<T> {
  return { ...type, help, aliases, isOptional: false };
}

export function optional<T>(type: ValueType<T>, help: string, ...aliases: string[]): Column<T | undefined> {
  return { ...type, help, aliases, isOptional: true };
}

/** A column that gives no term, but can change what a row means. */
export function qualifier<T>(type: ValueType<T>, pattern: RegExp, help: string): Column<T | undefined> {
  return { ...optional(type, help), pattern };
}

export function dated<T>(read: ValueType<T>['read']): ValueType<T> {
  return { read, witness: (text, row, { dateOrder }) => dateOrder.witness(dateReadings(text), text, row) };
}

function refusing(words: RegExp, cause: string): ValueType<unknown>['checkHeading'] {
  return (name) => (words.test(name) ? cause : undefined);
}

export const PRICE: ValueType<string> = {
  checkHeading: refusing(
    /\b(ct|cents?|centimes?|pence|[kg]wh|th|therms?|mmbtu|gb[px]|usd|chf|pln|czk|huf|dkk|nok|sek)\b/,
    'Its unit is not euros for each MWh or tonne. Convert the prices, and rename the column.',
  ),
  needsYardstick: isOpenNumber,
  witness: witnessPrice,
  read: readPrice,
};
export const QUANTITY: ValueType<number> = {
  checkHeading: refusing(
    /\b([kmgt]wh|therms?|kt|mt|thousands?|millions?|mio|tsd|tausend|milliers?|1?000s?)\b/,
    'Its unit is not contracts. Convert the quantities, and rename the column.',
  ),
  witness: witnessQuantity,
  read: readQuantity,
};
export const DATE = dated(readDay);
export const MOMENT: ValueType<Moment> = {
  ...dated(readMoment),
  checkHeading: refusing(
    /\b(utc|gmt|bst|[ew]es?t|london|uk)\b/,
    'Its times are not exchange time. Write the offset after each, and rename the column.',
  ),
  show: formatMoment,
};
export const NAME: ValueType<string> = { read: readName };
export const YES_OR_NO = choice(
  {
    yes: true,
    no: false,
    y: true,
    n: false,
    true: true,
    false: false,
    ja: true,
    nein: false,
    wahr: true,
    falsch: false,
    oui: true,
    non: false,
    vrai: true,
    faux: false,
    1: true,
    0: false,
  },
  'yes or no',
);

export function oneOf<const T extends string>(...values: T[]): ValueType<T> {
  return choice(Object.fromEntries(values.map((value) => [value, value])), values.join(' or '));
}

function choice<T>(meanings: Readonly<Record<string, T>>, expected: string) {
  const simplified = (word: string): string => word.toLowerCase().replace(/(?<=.)[ _-]/g, '');
  const byWord = new Map(Object.entries(meanings).map(([word, meaning]) => [simplified(word), meaning]));
  const read = (cell: Filled): T | Unreadable => {
    const word = readName(cell);
    if (word instanceof Unreadable) return word;
    return byWord.get(simplified(word)) ?? new Unreadable(`${quoted(word)} must be ${expected}.`);
  };
  return { read };
}

/** An id or a reference. One that a spreadsheet has mangled would name something else, and be booked again. */
function readName(cell: Filled): string | Unreadable {
  const asText = 'Format the column as text, and enter it again.';
  if (cell instanceof DateCell) return new Unreadable(`The cell holds the date or time ${cell.text}. ${asText}`);
  if (cell instanceof NumberCell) {
    const digits = plainDigits(cell);
    if (digits instanceof Unreadable || (/^\d+$/.test(digits) && digits.length <= SPREADSHEET_DIGITS)) return digits;
    return new Unreadable(`The cell holds the number ${quoted(digits)}, which may have lost digits. ${asText}`);
  }
  if (cell.length > MAX_REFERENCE_LENGTH)
    return new Unreadable(`The cell has ${cell.length} characters; the most is ${MAX_REFERENCE_LENGTH}.`);
  if (/^\d([.,]\d+)?E\+\d+$/i.test(cell))
    return new Unreadable(`${quoted(cell)} is a number that a spreadsheet has shortened. ${asText}`);
  if (/^#(N\/A|NV|[\p{L}/0]+[!?]|#+)$/iu.test(cell)) return new Unreadable(`The cell holds the error ${cell}.`);
  if (/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u.test(cell))
    return new Unreadable(`${quoted(cell)} holds a control character.`);
  // The second form is UTF-8 that was once read as Windows-1252.
  if (/\ufffd|[ÂÃ][\u00a1-\u00bf]/.test(cell))
    return new Unreadable(`${quoted(cell)} holds a broken character. Enter it again, or give --encoding.`);
  return cell.replace(/\s/g, ' ');
}
