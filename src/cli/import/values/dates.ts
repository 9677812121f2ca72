import { Temporal } from 'temporal-polyfill';
import { quoted } from '../../../exchange/values/rejection.ts';
import { dayOf, formatInstant, TIME_ZONE, type Day, type Instant } from '../../../exchange/values/time.ts';
import { Unreadable } from '../faults.ts';
import { NumberCell, textOf, type Filled } from '../sheet.ts';
import type { Conventions, DateOrder, Readings } from './convention.ts';

export interface Time {
  /** HH:MM:SS.mmm */
  readonly clock: string;
  /** Such as +01:00. Left out: exchange time. */
  readonly offset: string | undefined;
  /** If the time is exchange time by name. */
  readonly zone: 'CET' | 'CEST' | undefined;
}

/** A time, and its day if the cell has one. */
export interface Moment extends Time {
  readonly day: Day | undefined;
}

const MAX_DATE_LENGTH = 60;

const MONTHS = [
  'january januar janvier',
  'february februar février',
  'march märz mrz mars',
  'april avril',
  'may mai',
  'june juni juin',
  'july juli juillet',
  'august août',
  'september septembre',
  'october oktober octobre',
  'november novembre',
  'december dezember décembre',
].map((names) => names.split(' '));

const YEAR_FIRST = /^(?<year>\d{4})(?<sign>[-/.])(?<month>\d\d?)\k<sign>(?<day>\d\d?)$/;
const COMPACT = /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/;
/** Nobody puts the month first between dots. */
const DOTTED = /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4})$/;
const DAY_AND_NAME =
  /^(?<day>\d\d?)(?:\.|(?:st|nd|rd|th|er)(?= ))?[ -]?(?<month>\p{L}{3,})\.?[ -]?(?<year>\d{4}|\d\d)$/u;
const NAME_AND_DAY = /^(?<month>\p{L}{3,})\.? (?<day>\d\d?),? (?<year>\d{4})$/u;
const EITHER_ORDER = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const SHORT_YEAR = /^\d\d?\D+(\d\d?\D)?\d\d$/;
const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?$/i;
/** 09:00, 09.00, 9h00, 9 h or 9 am. With seconds, 09.00.00 could be a date, unless one comes before it. */
const TIME_AT_END =
  /^(?:(.+?)(?:T|,? |(?<=^\d{8})-))??(\d\d?(?::\d\d|[.h]\d\d(?![.\d])| ?h\b|(?<=\d{4},? \d\d?|\d{4}-\d\d-\d\d[T ]\d\d?)\.\d\d\.\d\d|(?:\.\d\d\.\d\d)? ?(?:[ap]\.?m|Uhr)).*)$/i;
const TIME =
  /^(?<hour>\d\d?)(?:(?:[:.]| ?h ?)(?<minute>[0-5]\d)(?:[:.](?<second>[0-5]\d)(?:[.,](?<milli>\d{1,3})0*)?)?)? ?(?:(?<half>[ap])\.?m\.?|Uhr|h\b)? ?\(?(?<zone>.*?)\)?$/i;
const ZONES = new Map<string, Time['zone']>([
  ['', undefined],
  ['CET/CEST', undefined],
  [TIME_ZONE.toUpperCase(), undefined],
  ['CET', 'CET'],
  ['MEZ', 'CET'],
  ['CEST', 'CEST'],
  ['MESZ', 'CEST'],
]);
const SUMMER_OFFSET = '+02:00';
const OFFSET = /^(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(0\d|1[0-4])(?::?([0-5]\d))?)$/i;

/** The date and the time in a text. Either may be missing. */
function divide(text: string): { date: string | undefined; time: string | undefined } {
  const plain = text.replace(/\s+/g, ' ');
  const [, date, time] = plain.length > MAX_DATE_LENGTH ? [] : (TIME_AT_END.exec(plain) ?? []);
  return time === undefined ? { date: plain, time } : { date, time };
}

export function dateReadings(text: string): Readings<DateOrder> {
  const { date = '' } = divide(text);
  const fixed = [YEAR_FIRST, COMPACT, DOTTED, DAY_AND_NAME, NAME_AND_DAY].map((form) => form.exec(date)).find(Boolean);
  if (fixed?.groups) {
    const day = dayFrom(fixed.groups.year, fixed.groups.month, fixed.groups.day);
    return { dmy: day, mdy: day };
  }
  const [, first, , second, year] = EITHER_ORDER.exec(date) ?? [];
  return { dmy: dayFrom(year, second, first), mdy: dayFrom(year, first, second) };
}

function dayFrom(year = '', month = '', day = ''): Day | undefined {
  const name = month.toLowerCase();
  const months = MONTHS.flatMap((names, index) => (names.some((each) => each.startsWith(name)) ? index + 1 : []));
  const number = months.length === 1 ? months[0] : name;
  const text = `${year.padStart(4, '20')}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}`;
  // `Date.parse` would take 30 February for a day in March.
  const start = /^(19|2\d)/.test(text) ? Date.parse(`${text}T00:00Z`) : NaN;
  return !Number.isNaN(start) && formatInstant(start).startsWith(text) ? text : undefined;
}

function readDate(date: string, { dateOrder }: Conventions): Day | Unreadable {
  const readings = dateReadings(date);
  if ((readings.dmy ?? readings.mdy) && SHORT_YEAR.test(date) && !dateOrder.chosen)
    return new Unreadable(
      `${quoted(date)} has a year of two digits, which may stand at either end. ${dateOrder.advice}`,
      'short year',
    );
  return (
    dateOrder.decide(readings, date) ?? new Unreadable(`${quoted(date)} is no date such as 2027-12-31 or 31.12.2027.`)
  );
}

function readTime(text: string): Time | Unreadable {
  const { hour, minute = '00', second = '00', milli = '', half, zone = '' } = TIME.exec(text)?.groups ?? {};
  const offset = OFFSET.exec(zone);
  const hours = Number(hour);
  if (!(half ? hours >= 1 && hours <= 12 : hours <= 23) || !(offset ?? ZONES.has(zone.toUpperCase())))
    return new Unreadable(`${quoted(text)} is no time such as 09:00, which is exchange time, or 09:00+01:00.`);
  const ofDay = half ? (hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  return {
    clock: `${String(ofDay).padStart(2, '0')}:${minute}:${second}.${milli.padEnd(3, '0')}`,
    offset: offset ? `${offset[1] ?? '+'}${offset[2] ?? '00'}:${offset[3] ?? '00'}` : undefined,
    zone: ZONES.get(zone.toUpperCase()),
  };
}

function partsOf(cell: Filled): ReturnType<typeof divide> | Unreadable {
  if (cell instanceof NumberCell && !COMPACT.test(cell.digits))
    return new Unreadable(`The cell holds the number ${quoted(cell.digits)}. Format it as a date or time.`);
  return divide(textOf(cell));
}

function readParts(cell: Filled, conventions: Conventions): { day?: Day; time?: Time } | Unreadable {
  const parts = partsOf(cell);
  if (parts instanceof Unreadable) return parts;
  const day = parts.date === undefined ? undefined : readDate(parts.date, conventions);
  if (day instanceof Unreadable) return day;
  const time = parts.time === undefined ? undefined : readTime(parts.time);
  return time instanceof Unreadable ? time : { day, time };
}

/** Databases write a day as its midnight. */
export function readDay(cell: Filled, conventions: Conventions): Day | Unreadable {
  const parts = readParts(cell, conventions);
  if (parts instanceof Unreadable) return parts;
  const { day, time } = parts;
  if (day !== undefined && (time === undefined || time.clock === '00:00:00.000')) return day;
  return new Unreadable('The cell holds a time; it must be a day alone.');
}

/**
 * The exchange's day of a date, which may have a time. A time or a weekday alone has none. The day is only compared with
 * today and never booked, so a date that the file leaves open is read day first, and a time matters only for its offset.
 */
export function readTradeDay(cell: Filled, conventions: Conventions): Day | undefined | Unreadable {
  const parts = partsOf(cell);
  if (parts instanceof Unreadable) return parts;
  const { date, time = '' } = parts;
  if (date === undefined || WEEKDAY.test(date)) return undefined;
  const readings = dateReadings(date);
  const day = readings[conventions.dateOrder.way ?? 'dmy'] ?? readDate(date, conventions);
  const moment = readTime(time.replace(/(?<=[.,]\d{3})\d+/, ''));
  if (day instanceof Unreadable || moment instanceof Unreadable || moment.offset === undefined) return day;
  return dayOf(Date.parse(`${day}T${moment.clock}${moment.offset}`));
}

export function formatMoment({ day, clock, offset = '' }: Moment): string {
  return `${day ?? ''} ${clock.replace(/(:00)?\.000$/, '')}${offset}`.trim();
}

export function readMoment(cell: Filled, conventions: Conventions): Moment | Unreadable {
  const parts = readParts(cell, conventions);
  if (parts instanceof Unreadable) return parts;
  const { day, time } = parts;
  return time
    ? { day, ...time }
    : new Unreadable(`${day ?? ''} has no time. For midnight, write it as text with 00:00.`);
}

/**
 * An exchange time that a change of the clocks doubles or skips is no one instant. Calendars write CET all year round,
 * so it means winter time only in the doubled hour.
 */
export function instantOf(day: Day, { clock, offset, zone }: Time): Instant | Unreadable {
  if (offset !== undefined) return Date.parse(`${day}T${clock}${offset}`);
  const local = Temporal.PlainDateTime.from(`${day}T${clock}`);
  const earlier = local.toZonedDateTime(TIME_ZONE, { disambiguation: 'earlier' });
  const later = local.toZonedDateTime(TIME_ZONE, { disambiguation: 'later' });
  const written = `${day} ${clock.slice(0, 5)}`;
  if (earlier.equals(later)) {
    if (zone !== 'CEST' || earlier.offset === SUMMER_OFFSET) return earlier.epochMilliseconds;
    return new Unreadable(`${written} is not in summer time. Leave CEST out, or write ${SUMMER_OFFSET}.`);
  }
  const isDoubled = earlier.toPlainDateTime().equals(local);
  if (isDoubled && zone !== undefined) return (zone === 'CEST' ? earlier : later).epochMilliseconds;
  return new Unreadable(
    isDoubled
      ? `${written} comes twice, as the clocks go back. Add ${earlier.offset} for the first or ${later.offset} for the second.`
      : `${written} does not exist in exchange time, as the clocks go forward.`,
  );
}

export function isSummerTime(instant: Instant): boolean {
  return Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(TIME_ZONE).offset === SUMMER_OFFSET;
}

/** In exchange time, to the minute. */
export function formatLocal(instant: Instant): string {
  const local = Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(TIME_ZONE).toPlainDateTime();
  return local.toString({ smallestUnit: 'minute' }).replace('T', ' ');
}
