import { quoted } from '../../exchange/values/rejection.ts';
import type { Client } from '../client.ts';
import { readUpTo } from '../files.ts';
import { batchesOf } from '../lists.ts';
import { oneLine } from '../one-line.ts';
import type { Terminal } from '../terminal.ts';
import { count, explain } from '../wording.ts';
import { Instruments } from './catalogue.ts';
import { describe, inRowOrder, refusal, Refusal, refuseIfAny, Unreadable, type Remark } from './faults.ts';
import { titleOf } from './files/layout.ts';
import { Findings, type Entry, type Kind, type KindFlags } from './kinds/kind.ts';
import { IMPORT_LIMITS, MEGABYTE } from './limits.ts';
import { readTable, type ReadFlags, type Row } from './table.ts';
import type { Columns } from './values/columns.ts';
import { Venue } from './venue.ts';

export type ImportFlags = ReadFlags & KindFlags;

export const EXIT = { done: 0, nothingBooked: 1, incomplete: 2 } as const;

const MAX_REMARKS_SHOWN = 100;

/** Reads, checks and books, in that order, and returns the exit code. */
export async function runImport<C extends Columns>(
  kind: Kind<C>,
  file: string,
  flags: ImportFlags,
  { client, terminal }: { readonly client: Client; readonly terminal: Terminal },
): Promise<number> {
  const venue = new Venue(client);
  const listed = new Instruments(venue);
  try {
    const table = await readTable(await readFile(file), kind.columns, flags, (id) => listed.yardstickOf(id));
    const instruments = await listed.catalogue();
    const named = flags.instrument === undefined ? undefined : instruments.find(flags.instrument);
    if (named instanceof Unreadable) throw refusal(`--instrument: ${named.cause}`);
    const findings = new Findings<C>(table.labels);
    const { entries, known } = await kind.plan(table, { venue, instruments, flags, findings, terminal });
    refuseIfAny(findings.faults);
    list(terminal, inRowOrder([...table.notes, ...findings.notes]), 'Note: ');
    if (!flags.dryRun) return await book(kind, entries, known, venue, terminal);
    for (const row of table.rows) terminal.say(describe({ row: row.row, text: asRead(row, kind.columns) }));
    terminal.say(`Dry run: ${count(entries.length, kind.noun)} to book, ${known} already there. Nothing was booked.`);
    terminal.say(`A dry run cannot know ${kind.unknowable}.`);
    return EXIT.done;
  } catch (error) {
    if (error instanceof Refusal) {
      list(terminal, error.faults, '');
      terminal.warn(`The file has ${count(error.faults.length, 'fault')}. Nothing was booked.`);
    } else {
      terminal.warn(`kontor: ${oneLine(error)}`);
    }
    return EXIT.nothingBooked;
  }
}

async function readFile(file: string): Promise<Buffer> {
  const bytes = await readUpTo(file, IMPORT_LIMITS.fileBytes);
  if (bytes.length <= IMPORT_LIMITS.fileBytes) return bytes;
  throw refusal(`The file is larger than ${IMPORT_LIMITS.fileBytes / MEGABYTE} MB. Split it.`);
}

function asRead<C extends Columns>(row: Row<C>, columns: C): string {
  const terms = Object.entries(columns).flatMap(([key, column]) => {
    const value: unknown = row[key];
    if (value === undefined || value === null) return [];
    const text = column.show?.(value) ?? (typeof value === 'string' ? value : JSON.stringify(value));
    return `${titleOf(key)} ${text.includes(',') ? quoted(text) : text}`;
  });
  return terms.join(', ');
}

/** Each entry stands or falls alone. Every rejection is shown, since each is something left to do. */
async function book<C extends Columns>(
  kind: Kind<C>,
  entries: readonly Entry[],
  known: number,
  venue: Venue,
  terminal: Terminal,
): Promise<number> {
  let [booked, rejected] = [0, 0];
  try {
    for (const batch of batchesOf(entries, kind.batchSize)) {
      const answers = await kind.book(
        venue,
        batch.map(({ input }) => input),
      );
      for (const [index, rejection] of answers.entries()) {
        if (rejection === null) booked++;
        else rejected++;
        if (rejection) terminal.warn(describe({ row: batch[index]?.row, text: `Rejected: ${explain(rejection)}` }));
      }
      terminal.progress('Booking', booked + rejected, entries.length);
    }
  } catch (error) {
    terminal.warn(`kontor: ${oneLine(error)}`);
    const reached = `At least ${booked} of ${count(entries.length, kind.noun)} booked`;
    terminal.warn(`${reached} before the import broke off. Run it again; nothing is booked twice.`);
    return EXIT.incomplete;
  }
  terminal.say(`${count(booked, kind.noun)} booked, ${known} already there, ${rejected} rejected.`);
  return rejected === 0 ? EXIT.done : EXIT.incomplete;
}

function list(terminal: Terminal, remarks: readonly Remark[], prefix: string): void {
  for (const remark of remarks.slice(0, MAX_REMARKS_SHOWN)) terminal.warn(prefix + describe(remark));
  if (remarks.length > MAX_REMARKS_SHOWN) terminal.warn(`${prefix}And ${remarks.length - MAX_REMARKS_SHOWN} more.`);
}
