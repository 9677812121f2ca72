import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { SequencerFailure, type FailureCode } from '../sequencer/errors.ts';
import { isOutage } from '../store/connections/outages.ts';

export type ErrorCode =
  | FailureCode
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'BAD_REQUEST'
  | 'BAD_USER_INPUT'
  | 'GRAPHQL_PARSE_FAILED'
  | 'GRAPHQL_VALIDATION_FAILED'
  | 'LIMIT_EXCEEDED'
  | 'RATE_LIMITED'
  | 'SLOW_SUBSCRIBER'
  | 'INTERNAL_SERVER_ERROR';

export function apiError(code: ErrorCode, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}

export function badInput(message: string): GraphQLError {
  return apiError('BAD_USER_INPUT', message);
}

/** Logs why a stream could not be read, and tells its subscriber how to go on. */
export function brokenStream(cause: unknown, logger: Logger): GraphQLError {
  if (cause instanceof SequencerFailure && cause.code === 'HISTORY_CHANGED') return apiError(cause.code, cause.message);
  logger.error({ err: cause }, 'A stream failed.');
  return apiError('UNAVAILABLE', 'The stream broke off. Subscribe again after the last cursor.');
}

/** A bad variable is echoed in its error, and may be as long as a request. */
const MAX_MESSAGE_LENGTH = 1000;

/** An error as the client gets it. One that nobody meant to raise is logged, and its text withheld. */
export function formatError(error: GraphQLError, logger: Logger): GraphQLFormattedError {
  const { locations, path } = error;
  const cause = rootCause(error);
  if (cause instanceof SequencerFailure) return { message: cause.message, path, extensions: { code: cause.code } };
  if (cause instanceof GraphQLError) {
    const code = error.extensions.code ?? (path ? 'INTERNAL_SERVER_ERROR' : 'BAD_USER_INPUT');
    return { message: abridge(error.message), locations, path, extensions: { code } };
  }
  logger.error({ err: cause, path }, 'A request failed.');
  if (isOutage(cause)) {
    return { message: 'The database did not answer; ask again.', locations, path, extensions: { code: 'UNAVAILABLE' } };
  }
  return { message: 'Internal error.', locations, path, extensions: { code: 'INTERNAL_SERVER_ERROR' } };
}

/**
 * For the errors of a mutation. A field below the root is read only once the command has committed, so an outage
 * there must not say that nothing was applied.
 */
export function afterCommit(error: GraphQLFormattedError): GraphQLFormattedError {
  const isNested = (error.path?.length ?? 0) > 1;
  if (!isNested || !['UNAVAILABLE', 'OVERLOADED'].includes(String(error.extensions?.code))) return error;
  const message = 'The command was committed, but its reply could not be read. Send the same requestId again for it.';
  return { ...error, message, extensions: { code: 'OUTCOME_UNKNOWN' } };
}

function rootCause(error: Error): Error {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}

function abridge(message: string): string {
  const half = MAX_MESSAGE_LENGTH / 2;
  return message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, half)} … ${message.slice(-half)}` : message;
}
