import { DAY, formatInstant, SECOND } from '../../../exchange/values/time.ts';
import { Unreadable } from '../faults.ts';
import { DateCell, type Cell } from '../sheet.ts';
import { walkXml, type Attributes } from './xml.ts';

// A workbook's date is a number of days. Only its format tells it from any other number.

/** ECMA-376 part 1, 18.8.30: the built-in formats of dates and times, with those of East Asia and Thailand. */
const BUILT_IN = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
] as const;
/** Quoted and escaped text, padding, and a colour or a locale in brackets. */
const DECORATION = /"[^"]*"|[\\_*].|\[(?![hms]+\])[^[\]]*\]/gi;
const LAST_MOMENT = Date.UTC(9999, 0);

/** For each style of cell, whether it shows a number as a date or time. */
export function readDateStyles(xml: string | undefined): boolean[] {
  const custom = new Map<number, boolean>();
  const formats: number[] = [];
  let list = '';
  const open = (name: string, { numFmtId = '0', formatCode = '' }: Attributes): void => {
    if (name === 'numFmt' && list === 'numFmts') custom.set(Number(numFmtId), isDateFormat(formatCode));
    else if (name === 'xf' && list === 'cellXfs') formats.push(Number(numFmtId));
    else if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) list = name;
  };
  if (xml !== undefined) walkXml(xml, { open });
  return formats.map((id) => custom.get(id) ?? BUILT_IN.some(([first, last]) => id >= first && id <= last));
}

function isDateFormat(code: string): boolean {
  const tokens = code.replace(DECORATION, '').replace(/(?<=s\]?)[.,]0+/gi, '');
  return /[dmyhs]/i.test(tokens) && !/[0#?]|general|standard/i.test(tokens);
}

/** A time is stored as a binary fraction of a day, so 09:00 may come as 08:59:59.999. One without a date is on day 0. */
export function dateCell(days: number, countsFrom1904: boolean): Cell {
  const dayZero = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const moment = dayZero + Math.round((days * DAY) / SECOND) * SECOND;
  if (!(moment >= dayZero && moment < LAST_MOMENT))
    return new Unreadable('The cell is formatted as a date, but holds none.');
  const [day = '', time = ''] = formatInstant(moment).split(/[T.]/);
  if (moment < dayZero + DAY) return new DateCell(time);
  return new DateCell(time === '00:00:00' ? day : `${day} ${time}`);
}

/** A strict workbook writes dates in ISO 8601. */
export function isoDateCell(text: string): Cell {
  return new DateCell(text.replace(/^(1899-12-3[01])?T|T00:00:00(\.0+)?Z?$|Z$/g, '').replace('T', ' '));
}
