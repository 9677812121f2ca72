import type { GraphQLError } from 'graphql';
import { z } from 'zod';
import { apiError } from '../errors.ts';

/** A URL carries an object as JSON, and some clients do the same in a body. */
function fromJson(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  try {
    return value === '' ? undefined : JSON.parse(value);
  } catch {
    return value;
  }
}

const OBJECT = 'must be a JSON object';
const TEXT = 'must be one string';
const isObject = (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value);

const PARAMETERS = z.object(
  {
    query: z.string(TEXT).nullish(),
    operationName: z.string(TEXT).nullish(),
    variables: z.preprocess(fromJson, z.custom<Record<string, unknown>>(isObject, OBJECT).nullish()),
    extensions: z.preprocess(
      fromJson,
      z.object({ persistedQuery: z.object({ sha256Hash: z.string(TEXT) }, OBJECT).nullish() }, OBJECT).nullish(),
    ),
  },
  OBJECT,
);

/** One operation, as HTTP carries it. What is null or empty counts as left out. */
export interface Parameters {
  readonly query: string | undefined;
  readonly operationName: string | undefined;
  readonly variables: Record<string, unknown> | undefined;
  /** Of a persisted query. */
  readonly hash: string | undefined;
}

export function readParameters(given: unknown): Parameters | GraphQLError {
  const { data, error } = PARAMETERS.safeParse(given);
  if (error) {
    const complaints = error.issues.map(({ path, message }) => `${path.join('.') || 'A request'} ${message}.`);
    return apiError('BAD_REQUEST', complaints.join(' '));
  }
  return {
    query: unlessEmpty(data.query),
    operationName: unlessEmpty(data.operationName),
    variables: data.variables ?? undefined,
    hash: data.extensions?.persistedQuery?.sha256Hash,
  };
}

function unlessEmpty(text: string | null | undefined): string | undefined {
  return text === '' || text === null ? undefined : text;
}
