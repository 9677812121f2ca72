import { Decimal } from 'decimal.js';
import { formatPrice, parsePrice } from '../../../exchange/values/price.ts';
import { MAX_QUANTITY } from '../../../exchange/values/quantity.ts';
import { quoted } from '../../../exchange/values/rejection.ts';
import { Unreadable } from '../faults.ts';
import { DateCell, NumberCell, type Filled } from '../sheet.ts';
import type { Conventions, DecimalSign, Readings } from './convention.ts';
import { likelySign, type Yardstick } from './yardstick.ts';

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

function numberReadings(text: string): Readings<DecimalSign> {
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

/** Whether its one sign may mark either decimals or thousands, as in 32.875. */
export function isOpenNumber(text: string): boolean {
  const { point, comma } = numberReadings(text);
  return point !== undefined && comma !== undefined && point !== comma;
}

export function witnessPrice(text: string, row: number, { decimal, thousands }: Conventions, yardstick?: Yardstick) {
  const readings = numberReadings(text);
  decimal.witness(readings, text, row);
  if (isOpenNumber(text)) decimal.hint(likelySign(readings, yardstick), text, row);
  else if (/[.,]\d{3}[.,]/.test(text)) thousands.areGroupedInPrices = true;
}

export function witnessQuantity(text: string, row: number, { decimal, thousands }: Conventions) {
  decimal.witness(numberReadings(text), text, row);
  if (/^[1-9]\d{3}$/.test(text)) thousands.ungroupedQuantity ??= `${quoted(text)} in row ${row}`;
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
    decimal.decide(numberReadings(cell), cell) ??
    new Unreadable(`${quoted(cell)} is no number. Write all its digits, with no unit or currency.`)
  );
}

/** As the API writes it. */
export function readPrice(cell: Filled, conventions: Conventions, yardstick?: Yardstick): string | Unreadable {
  const number = readNumber(cell, conventions);
  if (number instanceof Unreadable) return number;
  if (typeof cell === 'string' && isReadAsThousands(cell, number) && !areThousandsLikely(cell, conventions, yardstick))
    return secondDecimalSign(cell, number, conventions);
  const price = parsePrice(number);
  if (price !== undefined) return formatPrice(price);
  return new Unreadable(`${quoted(number)} is no price: that has up to 7 digits before the point and 6 after.`);
}

function isReadAsThousands(text: string, number: string): boolean {
  return isOpenNumber(text) && new Decimal(number).abs().gte(1000);
}

/** Beside 88,70, the price 32.875 is more often one with the other decimal sign than one of thousands. */
function areThousandsLikely(text: string, { decimal, thousands }: Conventions, yardstick?: Yardstick): boolean {
  if (decimal.chosen) return true;
  const sign = likelySign(numberReadings(text), yardstick);
  return sign === undefined ? thousands.areGroupedInPrices : sign === (text.includes('.') ? 'comma' : 'point');
}

function secondDecimalSign(text: string, number: string, { decimal }: Conventions): Unreadable {
  return new Unreadable(
    `${quoted(text)} seems to have another decimal sign than ${decimal.example ?? 'the file'}. Keep to one. ` +
      `If it means ${number}, write that.`,
  );
}

export function readQuantity(cell: Filled, conventions: Conventions): number | Unreadable {
  const number = readNumber(cell, conventions);
  if (number instanceof Unreadable) return number;
  if (!/^[1-9]\d*$/.test(number) || Number(number) > MAX_QUANTITY)
    return new Unreadable(`${quoted(number)} is no whole number from 1 to ${MAX_QUANTITY}.`);
  const { decimal, thousands } = conventions;
  if (typeof cell !== 'string' || decimal.chosen) return Number(number);
  // Whoever types 1.000 beside a price of 80.25 is as likely to mean a thousand as one.
  if (Number(number) < 1000) {
    const cause = `${quoted(cell)} is ${number} by the file's decimal sign, but looks like ${number}000.`;
    return /^[1-9]\d{0,2}[.,]000$/.test(cell)
      ? new Unreadable(`${cause} ${decimal.advice}`, 'quantity')
      : Number(number);
  }
  // Where 1200 is written without a sign, the one in 5.000 is no sign of thousands.
  if (thousands.ungroupedQuantity === undefined || !/^[1-9][.,]000$/.test(cell)) return Number(number);
  const cause = `${quoted(cell)} is ${number} by the file's decimal sign, but ${thousands.ungroupedQuantity} is not grouped.`;
  return new Unreadable(`${cause} Write ${number} or ${cell.charAt(0)}.`);
}
