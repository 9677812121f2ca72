import { z } from 'zod';
import { isId } from '../../exchange/values/input.ts';
import { quoted } from '../../exchange/values/rejection.ts';
import { endOf, startOf } from '../../exchange/values/time.ts';
import type { Database } from '../../store/connections/database.ts';
import { badInput } from '../errors.ts';
import { within } from '../pages.ts';

const day = z.iso
  .date('must be a day such as 2027-06-01')
  .regex(/^(19|2\d)\d\d-/, 'must lie in the years 1900 to 2999');
const id = z.string().refine(isId, 'must be an id');

const FILTER = z.strictObject({ from: day, to: day, instrument: id, member: id, case: id }).partial();

/** The query string of an export. Both days are included. */
export type Filter = z.infer<typeof FILTER>;

const USUAL_FILTERS: readonly string[] = ['from', 'to', 'instrument', 'member'];

export function readFilter(query: unknown, names = USUAL_FILTERS): Filter {
  const { data, error } = FILTER.safeParse(query);
  if (error) throw badInput(error.issues.map(({ path, message }) => `${[...path, message].join(' ')}.`).join(' '));
  const unknown = Object.keys(data).find((name) => !names.includes(name));
  if (unknown !== undefined) throw badInput(`This export takes ${names.join(', ')}, and not ${unknown}.`);
  return data;
}

/** A mistyped filter must not pass for a day on which nothing happened. */
export async function checkFilter(db: Database, { from, to, member, instrument }: Filter): Promise<void> {
  if (from !== undefined && to !== undefined && from > to) throw badInput(`from is ${from}, which is after ${to}.`);
  if (member !== undefined && (await db.member.count({ where: { id: member } })) === 0)
    throw badInput(`There is no member ${quoted(member)}.`);
  if (instrument !== undefined && (await db.instrument.count({ where: { id: instrument } })) === 0)
    throw badInput(`There is no instrument ${quoted(instrument)}.`);
}

/** A Prisma filter. */
export function daysOf({ from, to }: Filter): ReturnType<typeof within> {
  return within({ from: from === undefined ? null : startOf(from), before: to === undefined ? null : endOf(to) });
}
