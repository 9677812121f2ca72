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
import type { ApiLimits } from './limits.ts';
import { Measure, type Size } from './measure.ts';

interface Accepted {
  readonly document: DocumentNode;
  /** Of its costliest operation. */
  readonly cost: number;
}

/** A valid document within the limits, or why it is not. */
export type Prepared = Accepted | { readonly errors: readonly GraphQLError[] };

/** Characters of source. The tree is some fifty times its text. */
const CACHE_SIZE = 1_000_000;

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
    try {
      const document = parse(source, { maxLexicalTokens: this.limits.documentTokens });
      // Size comes first: validating an oversized document is slow in itself.
      const sizes = this.#measureOperations(document);
      const excess = this.#findExcess(document, sizes);
      if (excess) return { errors: [apiError('LIMIT_EXCEEDED', excess)] };
      const errors = validate(this.schema, document, undefined, { maxErrors: 10 });
      if (errors.length > 0) return { errors: errors.map(coded('GRAPHQL_VALIDATION_FAILED')) };
      return { document, cost: Math.max(...sizes.map(({ cost }) => cost)) };
    } catch (error) {
      if (error instanceof GraphQLError && TOO_MANY_TOKENS.test(error.message)) {
        return { errors: [apiError('LIMIT_EXCEEDED', `A document may have ${this.limits.documentTokens} tokens.`)] };
      }
      if (error instanceof GraphQLError) return { errors: [coded('GRAPHQL_PARSE_FAILED')(error)] };
      if (!(error instanceof RangeError)) throw error;
      return { errors: [apiError('LIMIT_EXCEEDED', `The document is nested more than ${this.limits.depth} deep.`)] };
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

  #measureOperations({ definitions }: DocumentNode): Size[] {
    const fragments = definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
    const byName = Object.fromEntries(fragments.map((fragment) => [fragment.name.value, fragment]));
    const measure = new Measure(Object.setPrototypeOf(byName, null) as typeof byName, this.limits.pageSize);
    const sizeOf = ({ selectionSet, operation }: OperationDefinitionNode): Size =>
      measure.selections(selectionSet.selections, this.schema.getRootType(operation) ?? undefined);
    return definitions.filter((definition) => definition.kind === Kind.OPERATION_DEFINITION).map(sizeOf);
  }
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
