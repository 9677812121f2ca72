import {
  getNamedType,
  locatedError,
  OperationTypeNode,
  responsePathAsArray,
  type GraphQLError,
  type GraphQLResolveInfo,
} from 'graphql';
import { apiError } from '../errors.ts';
import type { Weight } from './bytes.ts';
import type { ApiLimits } from './limits.ts';
import { Measure } from './measure.ts';
import type { ReplyMemory } from './reply-memory.ts';

/** What a value takes on the heap beside its text. */
const HEAP_BYTES_PER_VALUE = 64;
/** A reply this small is never refused for the sake of others, so that orders go on while memory is full. */
const FREE_BYTES = 8 * 1024;
/** Of an error, beside its path. */
const ERROR_BYTES = 1200;

const AFTER_COMMIT =
  'This command and those before it were carried out. Send the same requestId again, asking for less, for the reply.';

/** Counts one reply as it is built, and stops it at the limits. What it holds of memory must be released. */
export class Budget {
  #unpagedValues = 0;
  #values = 0;
  #bytes = 0;
  #loadedBytes = 0;
  #errors = 0;
  #held = 0;
  #isClosed = false;
  #mostBytes: number;
  #failure: GraphQLError | undefined;

  constructor(
    private readonly limits: ApiLimits,
    private readonly memory: ReplyMemory,
    private readonly userId: string,
  ) {
    this.#mostBytes = limits.replyBytes;
  }

  /** Why the reply was stopped. Every later field fails with this one error, which keeps that cheap. */
  get failure(): GraphQLError | undefined {
    return this.#failure;
  }

  get weight(): Weight {
    return { values: this.#values, bytes: this.#bytes };
  }

  /** For a reply that shares its limit with those before it in a batch. */
  reduceBy(bytes: number): void {
    this.#mostBytes -= bytes;
  }

  /** Counts what is known before any field runs, or returns its refusal. */
  reserve({ values, bytes }: Weight): GraphQLError | undefined {
    return this.#add(values, bytes);
  }

  /** Counts a part before it is built. */
  charge(values: number, bytes: number, info: GraphQLResolveInfo): void {
    if (this.#failure) throw this.#failure;
    const excess = this.#add(values, bytes);
    if (excess) throw this.#fail(excess, info);
  }

  /** Counts stored texts before they are loaded. They take memory whether or not the reply shows them. */
  load(bytes: number, info: GraphQLResolveInfo): void {
    const { replyBytes } = this.limits;
    if (this.#loadedBytes >= replyBytes) throw this.#fail(tooLarge(`${replyBytes} bytes`), info);
    this.#loadedBytes += bytes;
    this.charge(0, 0, info);
  }

  /** Charges for a list whose length no estimate can know, such as the fills of an order, before its rows are loaded. */
  spend<T>(rows: readonly T[], info: GraphQLResolveInfo): readonly T[] {
    if (rows.length === 0) return rows;
    const { cost, pageSize } = this.limits;
    const selections = info.fieldNodes.flatMap(({ selectionSet }) => selectionSet?.selections ?? []);
    const measure = new Measure(info.fragments, pageSize);
    this.#unpagedValues += rows.length * measure.selections(selections, getNamedType(info.returnType)).cost;
    if (this.#unpagedValues <= cost) return rows;
    throw this.#fail(tooLarge(`${cost} values`), info);
  }

  /** Counts the error of a field, and returns what to throw. The errors of root fields are few, and all are kept. */
  report(error: unknown, info: GraphQLResolveInfo): unknown {
    if (info.path.prev === undefined) return error;
    if (this.#failure) return this.#failure;
    if (++this.#errors >= this.limits.fieldErrors) return (this.#failure = locate(error, info));
    const excess = this.#add(0, ERROR_BYTES + responsePathAsArray(info.path).join('","').length);
    return excess ? this.#fail(excess, info) : error;
  }

  /** Each item of a stream is a reply of its own. */
  reset(): void {
    this.#release();
    this.#unpagedValues = this.#values = this.#bytes = this.#loadedBytes = this.#errors = 0;
    this.#failure = undefined;
  }

  /** The reply has left, or its client has. Whatever still runs can take no more memory. */
  close(): void {
    this.#release();
    this.#isClosed = true;
  }

  #release(): void {
    if (this.#held > 0) this.memory.giveBack(this.userId, this.#held);
    this.#held = 0;
  }

  #add(values: number, bytes: number): GraphQLError | undefined {
    const { cost, replyBytes } = this.limits;
    this.#values += values;
    this.#bytes += bytes;
    if (this.#bytes > this.#mostBytes) return tooLarge(`${replyBytes} bytes`);
    // The estimate and the lists without pages may each come to the limit.
    if (this.#values > 2 * cost) return tooLarge(`${cost} values`);
    const needed = this.#bytes + this.#loadedBytes + this.#values * HEAP_BYTES_PER_VALUE - FREE_BYTES - this.#held;
    if (needed <= 0) return undefined;
    if (this.#isClosed || !this.memory.take(this.userId, needed)) {
      return apiError('RATE_LIMITED', 'Too many large replies are under way; wait for them.');
    }
    this.#held += needed;
    return undefined;
  }

  #fail(excess: GraphQLError, info: GraphQLResolveInfo): GraphQLError {
    // A mutation's reply is built after its commit, so the error must not read as a refusal.
    const isCommitted = info.operation.operation === OperationTypeNode.MUTATION;
    const error = isCommitted ? apiError('OUTCOME_UNKNOWN', `${excess.message} ${AFTER_COMMIT}`) : excess;
    return (this.#failure ??= locate(error, info));
  }
}

/** Tells the error that stopped a reply once, however many fields it stopped. */
export function distinctErrors<E extends { readonly path?: unknown }>(errors: readonly E[]): E[] {
  return [...new Map(errors.map((error) => [error.path ?? error, error])).values()];
}

export function tooLarge(limit: string): GraphQLError {
  return apiError('LIMIT_EXCEEDED', `The reply would hold more than ${limit}; ask for less.`);
}

function locate(error: unknown, { fieldNodes, path }: GraphQLResolveInfo): GraphQLError {
  return locatedError(error, fieldNodes, responsePathAsArray(path));
}
