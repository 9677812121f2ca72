import {
  GraphQLError,
  Kind,
  parse,
  validate,
  visit,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { apiError, type ErrorCode } from '../errors.ts';
import { tooLarge } from './budget.ts';
import type { Weight } from './bytes.ts';
import { weighIntrospection } from './introspection.ts';
import type { ApiLimits } from './limits.ts';
import { Measure, type Size } from './measure.ts';
import type { Fragments } from './selections.ts';

export interface Accepted {
  readonly document: DocumentNode;
  /** Of its costliest operation. Many bytes count as many values. */
  readonly cost: number;
  /** Of its longest reply, by estimate. */
  readonly bytes: number;
  /** The part of a reply that no meter sees. */
  readonly introspection: Weight;
}

/** A valid document within the limits, or why it is not. */
export type Prepared = Accepted | { readonly errors: readonly GraphQLError[] };

/** Characters of source. The tree is some fifty times its text. */
export const CACHE_SIZE = 1_000_000;

/** The parser tells this from bad syntax only by its words. */
const TOO_MANY_TOKENS = /^Syntax Error: Document contains more tha[nt] \d+ /;

/** Both transports pass every document through here. Clients repeat a few, so each is checked once. */
export class Documents {
  readonly #cache = new LRUCache<string, Accepted>({
    maxSize: CACHE_SIZE,
    sizeCalculation: (_, source) => source.length,
  });

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: ApiLimits,
  ) {}

  prepare(source: string): Prepared {
    const cached = this.#cache.get(source);
    if (cached) return cached;
    const prepared = this.#check(source);
    if ('document' in prepared) this.#cache.set(source, prepared);
    return prepared;
  }

  #check(source: string): Prepared {
    const { documentLines } = this.limits;
    if (source.split(/\r\n?|\n/, documentLines + 1).length > documentLines) {
      return { errors: [apiError('LIMIT_EXCEEDED', `A document may have ${documentLines} lines.`)] };
    }
    try {
      const document = parse(source, { maxLexicalTokens: this.limits.documentTokens });
      const operations = document.definitions.filter((definition) => definition.kind === Kind.OPERATION_DEFINITION);
      const fragments = fragmentsOf(document);
      // Size comes first: validating an oversized document is slow in itself.
      const sizes = this.#measure(operations, fragments);
      const excess = this.#findExcess(document, sizes);
      if (excess) return { errors: [apiError('LIMIT_EXCEEDED', excess)] };
      const errors = this.#validate(document);
      if (errors.length > 0) return { errors: errors.map(coded('GRAPHQL_VALIDATION_FAILED')) };
      const introspection = weighIntrospection(this.schema, operations, fragments, this.limits.cost);
      return this.#accept(document, sizes, introspection, source.length);
    } catch (error) {
      if (error instanceof GraphQLError && TOO_MANY_TOKENS.test(error.message)) {
        return { errors: [apiError('LIMIT_EXCEEDED', `A document may have ${this.limits.documentTokens} tokens.`)] };
      }
      if (error instanceof GraphQLError) return { errors: [coded('GRAPHQL_PARSE_FAILED')(error)] };
      if (!(error instanceof RangeError)) throw error;
      return { errors: [apiError('LIMIT_EXCEEDED', `The document is nested more than ${this.limits.depth} deep.`)] };
    }
  }

  /** The rule for a subscription's root throws, where others report, if it cannot evaluate a directive. */
  #validate(document: DocumentNode): readonly GraphQLError[] {
    try {
      return validate(this.schema, document, undefined, { maxErrors: 10 });
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      if (error.nodes?.[0]?.kind !== Kind.VARIABLE) return [error];
      const message = 'At the root of a subscription, @skip and @include cannot take a variable.';
      return [new GraphQLError(message, { nodes: error.nodes })];
    }
  }

  #findExcess(document: DocumentNode, sizes: readonly Size[]): string | undefined {
    const { limits } = this;
    const { fields, repeats } = countFields(document);
    const most = (aspect: keyof Size): number => Math.max(...sizes.map((size) => size[aspect]));
    const checks: [amount: number, limit: number, what: string][] = [
      [most('depth'), limits.depth, 'levels of nesting'],
      [Math.max(fields, most('fields')), limits.documentFields, 'fields'],
      [most('width'), limits.rootFields, 'root fields'],
      [repeats, limits.repeatsOfOneField, 'repeats of one field with arguments'],
      [most('cost'), limits.cost, 'values in its reply, by estimate'],
    ];
    const failed = checks.find(([amount, limit]) => amount > limit);
    return failed && `The document has ${failed[0]} ${failed[2]}; the most is ${failed[1]}.`;
  }

  #measure(operations: readonly OperationDefinitionNode[], fragments: Fragments): Size[] {
    const measure = new Measure(fragments, this.limits.pageSize);
    return operations.map(({ selectionSet, operation }) =>
      measure.selections(selectionSet.selections, this.schema.getRootType(operation) ?? undefined),
    );
  }

  #accept(document: DocumentNode, sizes: readonly Size[], introspection: Weight, sourceLength: number): Prepared {
    const { limits } = this;
    const values = Math.max(introspection.values, ...sizes.map((size) => size.cost));
    const bytes = Math.max(introspection.bytes, ...sizes.map((size) => size.bytes));
    if (values > limits.cost) return { errors: [tooLarge(`${limits.cost} values`)] };
    if (bytes > limits.replyBytes) return { errors: [tooLarge(`${limits.replyBytes} bytes`)] };
    const share = Math.ceil((bytes / limits.replyBytes) * limits.cost);
    return { document, cost: Math.max(values, share, costOfRequest(sourceLength, limits)), bytes, introspection };
  }
}

/** A query holds its request in memory while it waits. The largest counts as a quarter of the largest reply. */
export function costOfRequest(bytes: number, { bodyBytes, cost }: ApiLimits): number {
  return Math.ceil(((bytes / bodyBytes) * cost) / 4);
}

function fragmentsOf({ definitions }: DocumentNode): Fragments {
  const fragments = definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  const byName = Object.fromEntries(fragments.map((fragment) => [fragment.name.value, fragment]));
  return Object.setPrototypeOf(byName, null) as Fragments;
}

/** As written, so unused fragments count too. A spread counts as a field. */
function countFields(document: DocumentNode): { fields: number; repeats: number } {
  let fields = 0;
  const uses = new Map<string, number>();
  visit(document, {
    FragmentSpread() {
      fields++;
    },
    Field(node) {
      fields++;
      const name = (node.alias ?? node.name).value;
      if (node.arguments?.length) uses.set(name, (uses.get(name) ?? 0) + 1);
    },
  });
  return { fields, repeats: Math.max(0, ...uses.values()) };
}

function coded(code: ErrorCode): (error: GraphQLError) => GraphQLError {
  return ({ message, source, positions }) => new GraphQLError(message, { source, positions, extensions: { code } });
}
