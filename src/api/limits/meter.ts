import {
  defaultFieldResolver,
  getNamedType,
  GraphQLID,
  GraphQLString,
  isCompositeType,
  isIntrospectionType,
  isObjectType,
  OperationTypeNode,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql';
import { apiError } from '../errors.ts';
import type { Budget } from './budget.ts';
import { extraBytes, fieldBytes } from './bytes.ts';
import { fieldsOf } from './selections.ts';

type Field = GraphQLField<unknown, { readonly budget: Budget }>;
type Charge = (value: unknown, budget: Budget, info: GraphQLResolveInfo) => void;

/** Puts the budget behind every field that can make a reply grow: objects, lists, texts, and whatever can fail. */
export function meterFields(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields()) as Field[]) {
      const named = getNamedType(field.type);
      if (isCompositeType(named)) meter(field, chargeObjects);
      else if (field.resolve || named === GraphQLString || named === GraphQLID) meter(field, chargeTexts);
    }
  }
}

function meter(field: Field, charge: Charge): void {
  const resolve = field.resolve ?? defaultFieldResolver;
  field.resolve = (source, args, context, info) => {
    const { budget } = context;
    if (budget.failure) throw refusalAfter(budget.failure, info);
    let result: unknown;
    try {
      result = resolve(source, args, context, info);
    } catch (error) {
      throw budget.report(error, info);
    }
    if (!isPromise(result)) return chargeFor(result, charge, budget, info);
    return result.then((value) => chargeFor(value, charge, budget, info), reporter(budget, info));
  };
}

function chargeFor(value: unknown, charge: Charge, budget: Budget, info: GraphQLResolveInfo): unknown {
  const items = Array.isArray(value) && value.some(isPromise) ? watchItems(value, budget, info) : value;
  if (info.path.prev === undefined) budget.charge(1, String(info.path.key).length, info);
  if (value != null) charge(value, budget, info);
  return items;
}

function watchItems(items: readonly unknown[], budget: Budget, info: GraphQLResolveInfo): Promise<unknown>[] {
  const watched = items.map((item) => Promise.resolve(item).catch(reporter(budget, info)));
  // If the list is refused, nobody awaits its items, and a failure among them would end the process.
  void Promise.allSettled(watched);
  return watched;
}

function reporter(budget: Budget, info: GraphQLResolveInfo): (error: unknown) => never {
  return (error) => {
    throw budget.report(error, info);
  };
}

/** An object pays for its fields in advance, which also covers `__typename` and the fields that have no meter. */
const chargeObjects: Charge = (value, budget, info) => {
  const rows = Array.isArray(value) ? value.length : 1;
  for (const { selectionSet } of info.fieldNodes) {
    const fields = fieldsOf(selectionSet, info.fragments);
    const bytes = fields.reduce((total, node) => total + fieldBytes(node), '{},'.length);
    budget.charge(rows * fields.length, rows * bytes, info);
  }
};

const chargeTexts: Charge = (value, budget, info) => {
  if (typeof value === 'string') budget.charge(0, extraBytes(value), info);
  else if (Array.isArray(value)) budget.charge(0, Buffer.byteLength(JSON.stringify(value)), info);
};

/** No further command runs once its reply is sure to be lost. */
function refusalAfter(failure: Error, { operation, path }: GraphQLResolveInfo): Error {
  if (operation.operation !== OperationTypeNode.MUTATION || path.prev !== undefined) return failure;
  return apiError('LIMIT_EXCEEDED', 'The reply was stopped before this field, which applied nothing.');
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && 'then' in value;
}
