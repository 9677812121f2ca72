import type { EventKind } from '../../exchange/records/events.ts';
import { formatInstant } from '../../exchange/values/time.ts';
import type { Step } from '../../store/journal/walk.ts';
import type { Columns } from './export.ts';

type AnyStep = Omit<Step<EventKind>, 'event'>;

/** The first columns of a file of steps. */
export const WHEN: Columns<AnyStep> = {
  position: ({ position }) => position,
  at: ({ entry }) => formatInstant(entry.at),
};

/** The last: the command that brought the step about, which may be another member's. */
export const CAUSE: Columns<AnyStep> = {
  command: ({ entry }) => entry.kind,
  commandUser: ({ entry }) => entry.userId,
  commandOnBehalfOf: ({ entry }) => entry.onBehalfOfId,
};

/** Columns for a part of a row. */
export function columnsOf<Row, Part>(partOf: (row: Row) => Part, columns: Columns<Part>, prefix = ''): Columns<Row> {
  return Object.fromEntries(
    Object.entries(columns).map(([name, cell]) => [`${prefix}${name}`, (row: Row) => cell(partOf(row))]),
  );
}
