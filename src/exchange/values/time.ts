import { LRUCache } from 'lru-cache';
import { Temporal } from 'temporal-polyfill';

/** Milliseconds since 1970 UTC. */
export type Instant = number;
/** YYYY-MM-DD in exchange time. Such texts sort as their days do. */
export type Day = string;
/** HH:MM in exchange time. */
export type LocalTime = string;

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** § 2(5): all times are Central European, summer time included. */
export const TIME_ZONE = 'Europe/Berlin';

// A zone conversion costs more than matching an order, and the same few are asked for all day.
const instants = new LRUCache<string, Instant>({ max: 10_000 });

export function instantAt(day: Day, time: LocalTime): Instant {
  const local = `${day}T${time}`;
  let instant = instants.get(local);
  if (instant === undefined) {
    instant = Temporal.PlainDateTime.from(local).toZonedDateTime(TIME_ZONE).epochMilliseconds;
    instants.set(local, instant);
  }
  return instant;
}

export function startOf(day: Day): Instant {
  return instantAt(day, '00:00');
}

export function endOf(day: Day): Instant {
  return startOf(addDays(day, 1));
}

/** The next full hour. Exchange time differs from UTC by whole hours. */
export function hourAfter(instant: Instant): Instant {
  return (Math.floor(instant / HOUR) + 1) * HOUR;
}

// Every market asks for the day of the same instant when a timer fires.
let lastAsked = { instant: NaN, day: '' };

export function dayOf(instant: Instant): Day {
  if (instant === lastAsked.instant) return lastAsked.day;
  // Exchange time is ahead of UTC, so it is the UTC day or the next.
  const utcDay = formatInstant(instant).slice(0, 10);
  lastAsked = { instant, day: instant < endOf(utcDay) ? utcDay : addDays(utcDay, 1) };
  return lastAsked.day;
}

export function addDays(day: Day, days: number): Day {
  return formatInstant(Date.parse(day) + days * DAY).slice(0, 10);
}

/** 0 for Sunday, up to 6 for Saturday. */
export function weekdayOf(day: Day): number {
  return new Date(day).getUTCDay();
}

export function isWeekend(day: Day): boolean {
  return weekdayOf(day) % 6 === 0;
}

// Every row that is written has an instant or two, and nearly all are of one day.
let lastDay = { number: NaN, text: '' };

const digits = (value: number, length = 2): string => String(Math.floor(value)).padStart(length, '0');

/** As `Date.prototype.toISOString` has it. */
export function formatInstant(instant: Instant): string {
  const number = Math.floor(instant / DAY);
  if (number !== lastDay.number) lastDay = { number, text: new Date(instant).toISOString().slice(0, -13) };
  const time = instant - number * DAY;
  const seconds = `${digits((time % MINUTE) / SECOND)}.${digits(time % SECOND, 3)}`;
  return `${lastDay.text}${digits(time / HOUR)}:${digits((time % HOUR) / MINUTE)}:${seconds}Z`;
}
