import type { Option } from 'commander';
import type { Terminal } from '../../terminal.ts';
import type { Catalogue, ListedInstrument } from '../catalogue.ts';
import { Unreadable, type Remark } from '../faults.ts';
import type { Table } from '../table.ts';
import type { Columns } from '../values/columns.ts';
import type { Answer, Venue } from '../venue.ts';

export interface KindFlags {
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly correct?: boolean;
  readonly onBehalfOf?: string;
}

/** One input of a mutation, and the row that it comes from. */
export interface Entry {
  readonly row: number;
  readonly input: object;
}

export interface Plan {
  /** What the venue lacks, in the order of booking. */
  readonly entries: readonly Entry[];
  /** How many it has already. */
  readonly known: number;
}

export interface Context<C extends Columns> {
  readonly venue: Venue;
  readonly instruments: Catalogue<ListedInstrument>;
  readonly flags: KindFlags;
  readonly findings: Findings<C>;
  readonly terminal: Terminal;
}

/** A kind of file. */
export interface Kind<C extends Columns> {
  readonly name: string;
  readonly description: string;
  readonly noun: string;
  readonly columns: C;
  readonly options: readonly Option[];
  /** For `--help`: what happens when a file is imported again. */
  readonly repetition: string;
  /** What a dry run cannot know. */
  readonly unknowable: string;
  readonly batchSize: number;
  /** Compares the file with the venue, and books nothing. The plan counts only if there are no faults. */
  plan(table: Table<C>, context: Context<C>): Promise<Plan>;
  book(venue: Venue, inputs: readonly object[]): Promise<Answer[]>;
}

/** Faults stop an import; notes do not. */
export class Findings<C extends Columns> {
  readonly faults: Remark[] = [];
  readonly notes: Remark[] = [];

  constructor(private readonly labels: Table<C>['labels']) {}

  /** Does nothing without a `text`, so that it takes the result of a check. */
  fault({ row }: { readonly row: number }, key: keyof C | null, text: string | false | undefined): void {
    if (text) this.faults.push({ row, column: key === null ? undefined : this.labels[key], text });
  }

  note({ row }: { readonly row: number }, text: string): void {
    this.notes.push({ row, text });
  }

  /** The value, unless it is a fault. */
  accept<T>(row: { readonly row: number }, key: keyof C, value: T | Unreadable): T | undefined {
    if (!(value instanceof Unreadable)) return value;
    this.fault(row, key, value.cause);
    return undefined;
  }
}

export async function requireSupervision(venue: Venue): Promise<void> {
  const { id, role } = await venue.me();
  if (role !== 'SUPERVISION') throw new Error(`This import needs a token of supervision; ${id} is ${role}.`);
}
