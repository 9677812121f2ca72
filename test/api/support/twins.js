import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import { markOf, streamCursor, streamPosition } from '../../../src/api/cursors.ts';
import { codesOf } from '../../support/clients.js';
import { ROOT_FIELDS } from '../../support/root-fields.js';

// For telling two venues apart that differ in a secret alone: all that a user can learn from the API.

/** The options of a venue that takes documents of any size. */
export const UNLIMITED = {
  limits: { cost: 1e12, costInHand: 1e15, documentFields: Infinity, documentTokens: Infinity },
};

const SCALARS = {
  ID: 'unknown',
  String: 'text',
  Int: 500,
  Boolean: true,
  Decimal: '70',
  Date: '2027-06-01',
  DateTime: '2027-06-01T09:00:00Z',
  LocalTime: '08:00',
};

function selectAll(type, depth) {
  if (isLeafType(type)) return '';
  const fields = Object.values(type.getFields()).filter((field) => depth > 0 || isLeafType(getNamedType(field.type)));
  const select = ({ name, type: inner }) =>
    `${name} ${selectAll(getNamedType(inner), depth - Number(name !== 'nodes'))}`;
  return `{ __typename ${fields.map(select).join(' ')} }`;
}

/** A value for each field that `aims` names, and for each that is required. */
function fill(fields, aims) {
  const isAimed = ({ name, type }) => name in aims && isLeafType(getNullableType(type));
  const given = fields.filter((field) => isAimed(field) || isNonNullType(field.type));
  return Object.fromEntries(
    given.map((field) => [field.name, isAimed(field) ? aims[field.name] : sample(field.type, aims)]),
  );
}

function sample(wrapped, aims) {
  const type = getNullableType(wrapped);
  if (isListType(type)) return [sample(type.ofType, aims)];
  if (!isInputObjectType(type)) return isEnumType(type) ? type.getValues()[0].name : SCALARS[type.name];
  const [first, ...others] = Object.values(type.getFields());
  return type.isOneOf ? { [first.name]: sample(first.type, aims) } : fill([first, ...others], aims);
}

/** The distinct calls of each field of a root type, one for each of `aimings`. */
function callsIn(wanted, aimings) {
  const calls = ROOT_FIELDS.filter(({ root }) => root === wanted).flatMap(({ name, field }) =>
    aimings.map((aims) => {
      // A required argument takes its value from another aiming, if this one has none.
      const required = field.args.filter(({ type }) => isNonNullType(type));
      const variables = { ...fill(field.args, aims), ...fill(required, Object.assign({}, ...aimings, aims)) };
      const given = field.args.filter((argument) => argument.name in variables);
      const [declarations, args] = [
        (each) => `$${each.name}: ${each.type}`,
        (each) => `${each.name}: $${each.name}`,
      ].map((write) => (given.length > 0 ? `(${given.map(write).join(', ')})` : ''));
      const call = `${name}${args} ${selectAll(getNamedType(field.type), wanted === 'Mutation' ? 1 : 2)}`;
      return [`${name} ${JSON.stringify(variables)}`, { call, variables, declarations }];
    }),
  );
  return [...new Map(calls)];
}

/** By call, the reply to every query or every mutation. Each of `aimings` gives values for arguments, by name. */
export async function askAll(socket, root, aimings) {
  const replies = callsIn(root, aimings).map(async ([label, { call, variables, declarations }]) => [
    label,
    await socket.send(`${root.toLowerCase()} ${declarations} { ${call} }`, variables),
  ]);
  return Object.fromEntries(await Promise.all(replies));
}

/** By call, all that each stream has had since the position of a cursor, which may be the twin's. */
export async function hearAll(venue, socket, aimings, cursor) {
  const position = streamPosition(cursor);
  const [term] = await venue.sql('SELECT id FROM terms WHERE after < $1 ORDER BY after DESC LIMIT 1', [position]);
  const after = streamCursor(position, term.id);
  const calls = callsIn(
    'Subscription',
    aimings.map((aims) => ({ ...aims, after })),
  );
  const streams = await Promise.all(
    calls.map(([, each]) => socket.subscribe(each.call, each.variables, each.declarations)),
  );
  const open = streams.filter((stream) => !codesOf(stream).includes('FORBIDDEN'));
  await venue.metricReaches('kontor_waiting_streams', open.length);
  await socket.get('streamCursor');
  for (const stream of streams) stream.stop();
  await venue.metricReaches('kontor_waiting_streams', 0);
  return Object.fromEntries(
    streams.map(({ items, errors }, index) => [`stream:${calls[index][0].replace(after, cursor)}`, { items, errors }]),
  );
}

/** Each venue has random terms of its own. All the rest of a cursor must be the same. */
function comparable(reply) {
  return JSON.stringify(reply, (_, value) => {
    const mark = typeof value === 'string' && markOf(value);
    return mark ? Buffer.from(value, 'base64url').toString().replace(mark.term, '') : value;
  });
}

/** The root fields from which `learn(venue)` learns different things. */
export async function fieldsThatDiffer(venues, learn) {
  const [one, other] = await Promise.all(venues.map(learn));
  // A call that is malformed would prove nothing.
  const malformed = /(GRAPHQL_|INTERNAL|RATE_LIMITED|SOCKET_CLOSED|got invalid value|was not provided)/;
  expect(Object.entries(one).filter(([, reply]) => malformed.test(JSON.stringify(reply)))).toEqual([]);
  const labels = Object.keys(one).filter((label) => comparable(one[label]) !== comparable(other[label]));
  return [...new Set(labels.map((label) => label.split(' ')[0]))];
}
