import {
  getNamedType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  __Schema,
  __Type,
  type FieldNode,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { extraBytes, fieldBytes, type Weight } from './bytes.ts';
import { fieldsOf, type Fragments } from './selections.ts';

/**
 * Weighs what a valid document asks about the schema. graphql-js resolves these fields itself, past every meter, and
 * no estimate fits lists that hold each other. So they are counted on the schema, up to `mostValues` and no further.
 */
export function weighIntrospection(
  schema: GraphQLSchema,
  operations: readonly OperationDefinitionNode[],
  fragments: Fragments,
  mostValues: number,
): Weight {
  const weight = { values: 0, bytes: 0 };
  // The resolvers of introspection read nothing else of it.
  const info = { schema } as GraphQLResolveInfo;

  function count(node: FieldNode, value: unknown, type: GraphQLObjectType | undefined): void {
    weight.values++;
    weight.bytes += fieldBytes(node) + (typeof value === 'string' ? extraBytes(value) : 0);
    if (type === undefined || value == null) return;
    const children = fieldsOf(node.selectionSet, fragments);
    for (const source of Array.isArray(value) ? (value as unknown[]) : [value]) {
      for (const child of children) {
        if (weight.values > mostValues) return;
        const field = type.getFields()[child.name.value];
        const inner = getNamedType(field?.type);
        const found = field?.resolve?.(source, { includeDeprecated: true }, undefined, info);
        count(child, found, isObjectType(inner) ? inner : undefined);
      }
    }
  }

  /** A variable may name any type, so it counts as all of them. */
  function typesNamedBy({ arguments: [name] = [] }: FieldNode): unknown {
    return name?.value.kind === Kind.STRING ? schema.getType(name.value.value) : Object.values(schema.getTypeMap());
  }

  for (const node of operations.flatMap(({ selectionSet }) => fieldsOf(selectionSet, fragments))) {
    if (node.name.value === SchemaMetaFieldDef.name) count(node, schema, __Schema);
    if (node.name.value === TypeMetaFieldDef.name) count(node, typesNamedBy(node), __Type);
    if (node.name.value === TypeNameMetaFieldDef.name) count(node, undefined, undefined);
  }
  return weight;
}
