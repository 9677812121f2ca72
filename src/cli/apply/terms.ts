import { getNullableType, isInputObjectType, isListType, type GraphQLInputField, type GraphQLInputType } from 'graphql';
import { Money } from '../../exchange/values/money.ts';
import { formatInstant } from '../../exchange/values/time.ts';

/** As JSON carries it to the API. A number is always a whole one: decimals are text. */
export type Value = string | number | boolean | null | readonly Value[] | Terms;

export interface Terms {
  readonly [name: string]: Value | undefined;
}

export function isList(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

export function isTerms(value: Value | undefined): value is Terms {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** The one spelling of each term, with defaults filled in, so that a file and a venue that mean the same are equal. */
export function canonicalTerms(terms: Terms, fields: Readonly<Record<string, GraphQLInputField>>): Terms {
  return Object.fromEntries(
    Object.values(fields).map(({ name, type, defaultValue }) => [
      name,
      canonical(terms[name] ?? (defaultValue as Value | undefined) ?? null, type),
    ]),
  );
}

function canonical(value: Value, declared: GraphQLInputType): Value {
  const type = getNullableType(declared);
  if (isListType(type)) {
    // Every list among the terms is a set.
    const items = (isList(value) ? value : []).map((item) => canonical(item, type.ofType));
    const byText = new Map(items.map((item) => [JSON.stringify(item), item]));
    return [...byText].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, item]) => item);
  }
  if (isInputObjectType(type)) return isTerms(value) ? canonicalTerms(value, type.getFields()) : null;
  // Where an input takes an id, a reply has the object.
  if (isTerms(value)) return value.id ?? null;
  if (typeof value !== 'string') return value;
  if (type.name === 'Decimal') return new Money(value).toFixed();
  return type.name === 'DateTime' ? formatInstant(Date.parse(value.toUpperCase())) : value;
}

/** On one line, much as a file would have it. */
export function show(value: Value | undefined): string {
  if (value == null) return 'null';
  if (isList(value)) return `[${value.map(show).join(', ')}]`;
  if (isTerms(value)) {
    const given = Object.entries(value).filter(([, each]) => each != null);
    return `{ ${given.map(([name, each]) => `${name}: ${show(each)}`).join(', ')} }`;
  }
  return typeof value === 'string' && /^[\w.:@+/-]+$/.test(value) ? value : JSON.stringify(value);
}
