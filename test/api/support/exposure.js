import { getNamedType, isLeafType, isNonNullType } from 'graphql';
import { ACCESS } from '../../../src/api/security/access.ts';
import { ROOT_FIELDS } from '../../support/root-fields.js';

/** Whether a value of this type can be, or lead to, a member. */
function leadsToMember(type, visited = new Set()) {
  if (isLeafType(type) || visited.has(type)) return false;
  visited.add(type);
  const fields = Object.values(type.getFields());
  return type.name === 'Member' || fields.some((field) => leadsToMember(getNamedType(field.type), visited));
}

/** Every plain field of a type, and every field that leads to a member, `depth` records deep. */
function selectionOf(type, depth) {
  const fields = Object.values(type.getFields()).flatMap(({ name, type: wrapped }) => {
    const inner = getNamedType(wrapped);
    if (isLeafType(inner)) return name;
    if (depth === 0 || !leadsToMember(inner)) return [];
    return `${name} ${selectionOf(inner, name === 'nodes' ? depth : depth - 1)}`;
  });
  return `{ __typename ${fields.join(' ')} }`;
}

/** The list of members is public, and what is the exchange's alone no member can call. */
const isExempt = (root, name) => ['member', 'members'].includes(name) || !ACCESS[root][name].includes('TRADER');

/**
 * Every query and stream that leads to a member. Each takes the variables `$id`, `$member`, `$instrument`, `$date` and `$after`
 * as far as it has arguments of those names.
 */
export const READS = ROOT_FIELDS.filter(
  ({ root, name, field }) => root !== 'Mutation' && !isExempt(root, name) && leadsToMember(getNamedType(field.type)),
).map(({ root, name, field }) => {
  const isStream = root === 'Subscription';
  const args = field.args.filter(
    (argument) => isNonNullType(argument.type) || argument.name === 'member' || (isStream && argument.name === 'after'),
  );
  const list = (write) => (args.length > 0 ? `(${args.map(write).join(', ')})` : '');
  const type = getNamedType(field.type);
  return {
    isStream,
    type: type.name,
    takes: (wanted) => args.some((argument) => argument.name === wanted),
    declarations: list((argument) => `$${argument.name}: ${argument.type}`),
    field: `${name}${list((argument) => `${argument.name}: $${argument.name}`)} ${selectionOf(type, 2)}`,
  };
});

/** Every object in a reply. */
export function objectsIn(value) {
  if (value === null || typeof value !== 'object') return [];
  const inner = Object.values(value).flatMap(objectsIn);
  return value.__typename ? [value, ...inner] : inner;
}
