import { readFileSync } from 'node:fs';
import {
  buildSchema,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';

export const schema = buildSchema(readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8'));

const SAMPLES = {
  ID: 'unknown',
  String: 'text',
  Int: 1,
  Float: 1,
  Boolean: true,
  Decimal: '1',
  Date: '2027-07-01',
  DateTime: '2027-06-01T08:00:00Z',
  LocalTime: '08:00',
};

/** Every query, mutation and subscription, with the name of its root type. */
export const ROOT_FIELDS = ['Query', 'Mutation', 'Subscription'].flatMap((root) =>
  Object.values(schema.getType(root).getFields()).map((field) => ({ root, name: field.name, field })),
);

/**
 * Calls a root field on a socket with arguments made from its types, and returns its `errors`. The required
 * arguments are given, and so is each one of a scalar type that `samples` names.
 */
export async function callRootField(caller, { root, name, field }, samples = {}) {
  const variables = sampleFields(field.args, samples);
  const given = field.args.filter((argument) => argument.name in variables);
  const list = (write) => (given.length > 0 ? `(${given.map(write).join(', ')})` : '');
  const declarations = list((argument) => `$${argument.name}: ${argument.type}`);
  const selection = isLeafType(getNamedType(field.type)) ? '' : '{ __typename }';
  const call = `${name}${list((argument) => `${argument.name}: $${argument.name}`)} ${selection}`;
  if (root !== 'Subscription' || !caller.subscribe) {
    return caller.send(`${root.toLowerCase()} ${declarations} { ${call} }`, variables);
  }
  const stream = await caller.subscribe(call, variables, declarations);
  stream.stop();
  return stream;
}

function sampleFields(fields, samples) {
  const wanted = fields.filter(({ type }) => isNonNullType(type) || getNamedType(type).name in samples);
  return Object.fromEntries(wanted.map(({ name, type }) => [name, sample(getNullableType(type), samples)]));
}

function sample(type, samples) {
  if (isListType(type)) return [sample(getNullableType(type.ofType), samples)];
  if (isEnumType(type)) return type.getValues()[0].name;
  if (isInputObjectType(type)) {
    const fields = Object.values(type.getFields());
    return type.isOneOf ? { [fields[0].name]: sample(fields[0].type, samples) } : sampleFields(fields, samples);
  }
  const value = samples[type.name] ?? SAMPLES[type.name];
  if (value === undefined) throw new Error(`Add a sample of the scalar ${type.name}.`);
  return value;
}
