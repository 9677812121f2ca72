import { GraphQLError, GraphQLScalarType, Kind } from 'graphql';
import { formatInstant } from '../exchange/values/time.ts';

const DECIMAL = /^-?\d{1,40}(\.\d{1,40})?$/;
const DATE = String.raw`(?:19|2\d)\d\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`;
const WHOLE_DATE = new RegExp(`^${DATE}$`);
const WHOLE_TIME = new RegExp(`^${TIME}$`);
const DATE_TIME = new RegExp(String.raw`^(${DATE})T${TIME}:[0-5]\d(?:\.\d{1,9})?(?:Z|[+-]${TIME})$`, 'i');

/** A scalar that travels as a string. A JSON number is refused: by then it has been a float. */
function textScalar<T>(
  name: string,
  expected: string,
  read: (text: string) => T | undefined,
  write: (value: T) => string,
) {
  function parseValue(input: unknown): T {
    const value = typeof input === 'string' ? read(input) : undefined;
    if (value === undefined) throw new GraphQLError(`A ${name} is ${expected}.`);
    return value;
  }
  return new GraphQLScalarType<T, string>({
    name,
    parseValue,
    parseLiteral: (node) => parseValue(node.kind === Kind.STRING ? node.value : undefined),
    serialize: (value) => write(value as T),
  });
}

/** `Date.parse` would take 30 February for a day in March. */
function isDay(text: string | undefined): boolean {
  return text !== undefined && WHOLE_DATE.test(text) && formatInstant(Date.parse(text)).startsWith(text);
}

export const scalars = {
  Decimal: textScalar(
    'Decimal',
    'a string such as "-12.50"',
    (text) => (DECIMAL.test(text) ? text : undefined),
    String,
  ),
  Date: textScalar(
    'Date',
    'a day of 1900 to 2999 such as "2027-06-01"',
    (text) => (isDay(text) ? text : undefined),
    String,
  ),
  LocalTime: textScalar(
    'LocalTime',
    'a time such as "08:00"',
    (text) => (WHOLE_TIME.test(text) ? text : undefined),
    String,
  ),
  DateTime: textScalar(
    'DateTime',
    'an instant of 1900 to 2999 such as "2027-06-01T08:00:00+02:00"',
    (text) => (isDay(DATE_TIME.exec(text)?.[1]) ? Date.parse(text.toUpperCase()) : undefined),
    formatInstant,
  ),
};
