export type FailureCode = 'OVERLOADED' | 'UNAVAILABLE' | 'OUTCOME_UNKNOWN';

/** The sequencer could not answer. Unless the code is OUTCOME_UNKNOWN, nothing was applied. */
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

export function outcomeUnknown(): SequencerFailure {
  const message =
    'The database or the leader went out of reach during the commit. Send the same requestId again to learn the outcome.';
  return new SequencerFailure('OUTCOME_UNKNOWN', message);
}
