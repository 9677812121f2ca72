/**
 * Raise it with any change to the shape or meaning of a `state`, a detector's memory included. Checkpoints of another
 * format are passed over, and the journal is folded again instead. Past books are read from those of every format, so a
 * `book` must stay a list of `{ order }`.
 */
export const SNAPSHOT_FORMAT = 1;

/** The watch at one position, as texts. */
export interface Snapshot {
  readonly position: number;
  /** All that have not expired. */
  readonly instrumentIds: readonly string[];
  readonly state: string;
  /** To store: those that changed since the last snapshot. To resume from: all. */
  readonly instruments: readonly InstrumentSnapshot[];
}

export interface InstrumentSnapshot {
  readonly instrumentId: string;
  /** Apart from the rest, since a past book needs nothing else. */
  readonly book: string;
  readonly state: string;
}

// State is keyed by ids that people choose, so it is held in Maps, which JSON lacks.

export function pack(state: object): string {
  return JSON.stringify(state, (_, value: unknown) => (value instanceof Map ? { $map: [...value] } : value));
}

export function unpack(text: string): unknown {
  return JSON.parse(text, (_, value: unknown) =>
    typeof value === 'object' && value !== null && '$map' in value
      ? new Map(value.$map as [unknown, unknown][])
      : value,
  );
}
