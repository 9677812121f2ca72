export type FailureCode = 'OVERLOADED' | 'UNAVAILABLE' | 'OUTCOME_UNKNOWN' | 'HISTORY_CHANGED';

/** The sequencer could not answer. Unless the code is OUTCOME_UNKNOWN or HISTORY_CHANGED, nothing was applied. */
export class SequencerFailure extends Error {
  constructor(
    readonly code: FailureCode,
    message: string,
  ) {
    super(message);
  }
}

export function unavailable(cause: string): SequencerFailure {
  return new SequencerFailure('UNAVAILABLE', `${cause} Nothing was applied; try again.`);
}

export function overloaded(capacity: number): SequencerFailure {
  return new SequencerFailure(
    'OVERLOADED',
    `The queue is full at ${capacity} instructions. Nothing was applied; try again.`,
  );
}

export function historyChanged(): SequencerFailure {
  const message =
    'History has changed: the database has lost its last commits. Connect again, read the state anew, and reconcile.';
  return new SequencerFailure('HISTORY_CHANGED', message);
}

export function outcomeUnknown(): SequencerFailure {
  const message =
    'The database or the leader went out of reach during the commit. Send the same requestId again to learn the outcome.';
  return new SequencerFailure('OUTCOME_UNKNOWN', message);
}
