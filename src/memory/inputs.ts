import { readFileSync } from 'node:fs';
import { assertScalarType, buildSchema, coerceInputValue, GraphQLError, type GraphQLSchema } from 'graphql';
import { scalars } from '../api/scalars.ts';
import type { Command, UserCommand } from '../exchange/commands.ts';
import { present } from '../exchange/values/invariant.ts';
import type { Instant } from '../exchange/values/time.ts';
import { RequestError } from './request-error.ts';

const [FIRST_INSTANT, END_OF_INSTANTS] = [Date.UTC(1900, 0), Date.UTC(3000, 0)];

let schema: GraphQLSchema | undefined;

/** The handlers take the form of their input on trust. So the schema checks it and adds its defaults, as in the API. */
export function readInput<K extends UserCommand>(command: K, input: unknown): Command<K>['input'] {
  schema ??= loadSchema();
  const { type } = present(schema.getMutationType()?.getFields()[command]?.args[0], "a mutation's input");
  return coerceInputValue(input, type, (path, _, { message }) => {
    throw new RequestError('BAD_USER_INPUT', `${[command, ...path].join('.')}: ${message}`);
  }) as Command<K>['input'];
}

export function isInstant(value: unknown): value is Instant {
  return typeof value === 'number' && Number.isInteger(value) && value >= FIRST_INSTANT && value < END_OF_INSTANTS;
}

export const INSTANT_FORM = 'An instant is whole milliseconds since 1970, within the years 1900 to 2999.';

function loadSchema(): GraphQLSchema {
  const source = readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8');
  const loaded = buildSchema(source, { assumeValid: true, noLocation: true });
  for (const [name, { parseValue }] of Object.entries({ ...scalars, DateTime: { parseValue: parseInstant } }))
    assertScalarType(loaded.getType(name)).parseValue = parseValue;
  return loaded;
}

function parseInstant(value: unknown): Instant {
  if (isInstant(value)) return value;
  throw new GraphQLError(INSTANT_FORM);
}
