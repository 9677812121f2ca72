import { Decimal } from 'decimal.js';
import { formatPrice, parsePrice } from '../../../exchange/numbers/price.ts';
import { MAX_QUANTITY } from '../../../exchange/numbers/quantity.ts';
import { quoted } from '../../../exchange/rejection.ts';
import { Unreadable } from '../faults.ts';
import { DateCell, NumberCell, type Filled } from '../sheet.ts';
import type { Conventions, DecimalSign, Readings } from './convention.ts';

/** What a spreadsheet keeps of a number. Further digits in its file are the noise of binary fractions. */
export const SPREADSHEET_DIGITS = 15;

const STORED_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i;
const MAX_NUMBER_LENGTH = 60;

function pattern(decimalSign: string, groupSign: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?<group>[${groupSign}'’\s])\d{3}(?:\k<group>\d{3})*`;
  return new RegExp(
    String.raw`^(?<sign>[+−-]?)(?<whole>\d*|${grouped})(?:[${decimalSign}](?<fraction>\d+))?(?:[eE](?<exponent>[+-]?\d\d?))?$`,
  );
}

const PATTERNS = { point: pattern('.', ','), comma: pattern(',', '.') };

export function numberReadings(text: string): Readings<DecimalSign> {
  const read = (way: DecimalSign): string | undefined => {
    const { sign, whole = '', fraction = '', exponent = '0' } = PATTERNS[way].exec(text)?.groups ?? {};
    // 1.2E+06 is how a narrow column shows 1,234,500, so an exponent may not stand in for digits.
    if (whole + fraction === '' || Number(exponent) > fraction.length) return undefined;
    return new Decimal(
      `${sign && sign !== '+' ? '-' : ''}0${whole.replace(/\D/g, '')}.${fraction}0e${exponent}`,
    ).toFixed();
  };
  return text.length > MAX_NUMBER_LENGTH ? {} : { point: read('point'), comma: read('comma') };
}

/** A workbook's number as the spreadsheet has it, in plain digits. */
export function plainDigits({ digits }: NumberCell): string | Unreadable {
  if (digits.length > MAX_NUMBER_LENGTH || !STORED_NUMBER.test(digits))
    return new Unreadable(`${quoted(digits)} is no number.`);
  return new Decimal(digits).toSignificantDigits(SPREADSHEET_DIGITS).toFixed();
}

function readNumber(cell: Filled, { decimal }: Conventions): string | Unreadable {
  if (cell instanceof NumberCell) return plainDigits(cell);
  if (cell instanceof DateCell) return new Unreadable(`The cell holds the date or time ${cell.text}, not a number.`);
  return (
    decimal.settle(numberReadings(cell), cell) ??
    new Unreadable(`${quoted(cell)} is no number. Write all its digits, with no unit or currency.`)
  );
}

/** As the API writes it. */
export function readPrice(cell: Filled, conventions: Conventions): string | Unreadable {
  const number = readNumber(cell, conventions);
  if (number instanceof Unreadable) return number;
  const price = parsePrice(number);
  if (price !== undefined) return formatPrice(price);
  return new Unreadable(`${quoted(number)} is no price: that has up to 7 digits before the point and 6 after.`);
}

export function readQuantity(cell: Filled, conventions: Conventions): number | Unreadable {
  const number = readNumber(cell, conventions);
  if (number instanceof Unreadable) return number;
  if (!/^[1-9]\d*$/.test(number) || Number(number) > MAX_QUANTITY)
    return new Unreadable(`${quoted(number)} is no whole number from 1 to ${MAX_QUANTITY}.`);
  // Whoever types 1.000 beside a price of 80.25 is as likely to mean a thousand as one.
  const isInDoubt = typeof cell === 'string' && /^[1-9]\d{0,2}[.,]000$/.test(cell) && Number(number) < 1000;
  if (!isInDoubt || conventions.decimal.chosen) return Number(number);
  return new Unreadable(
    `${quoted(cell)} is ${number} by the file's decimal sign, but looks like ${number}000. ${conventions.decimal.advice}`,
  );
}
