import {
  createSourceEventStream,
  execute,
  print,
  visit,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
} from 'graphql';
import type { Context } from './context.ts';
import { apiError } from './errors.ts';
import type { Weight } from './limits/bytes.ts';
import { PUBLIC_STREAM_FIELDS } from './security/access.ts';

interface Reply {
  readonly result: ExecutionResult;
  readonly weight: Weight;
}

/** Subscribers that ask for the same public fields of an item get one reply, worked out for the first of them. */
export class SharedReplies {
  /** One commit wakes all its subscribers in one turn of the event loop, and nothing is kept beyond it. */
  readonly #replies = new Map<object, Map<string, Promise<Reply>>>();

  /** As `subscribe` of graphql-js. Each subscriber still has a stream of its own, behind its own access check. */
  async subscribe(args: ExecutionArgs): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
    const { budget } = args.contextValue as Context;
    const selection = publicSelectionOf(args.document);
    const source = await createSourceEventStream(args);
    if (!(Symbol.asyncIterator in source)) return source;
    const items = source[Symbol.asyncIterator]() as Required<AsyncIterator<object, undefined>>;
    const replies: AsyncIterableIterator<ExecutionResult> = {
      [Symbol.asyncIterator]: () => replies,
      next: async () => {
        // Whoever asks for the next item has sent the last.
        budget.reset();
        const next = await items.next();
        if (next.done) return next;
        const value = await this.#reply(selection, args, next.value);
        if (value) return { value };
        await items.return();
        throw apiError(
          'SLOW_SUBSCRIBER',
          'Too many large replies are under way. Subscribe again after the last cursor.',
        );
      },
      return: () => items.return().then(() => ({ done: true, value: undefined })),
    };
    return replies;
  }

  /** Undefined if there is no memory for it. To leave the item out and go on would make a gap. */
  async #reply(selection: string | undefined, args: ExecutionArgs, item: object): Promise<ExecutionResult | undefined> {
    const { budget } = args.contextValue as Context;
    const pending = selection === undefined ? undefined : this.#repliesTo(item).get(selection);
    const shared = pending && (await pending);
    // Each subscriber is sent a copy, and so pays for one. An error may be the first subscriber's own.
    if (shared && !shared.result.errors) return budget.reserve(shared.weight) ? undefined : shared.result;
    const own = build(args, item);
    if (selection !== undefined) this.#repliesTo(item).set(selection, own);
    const { result } = await own;
    return budget.failure?.extensions.code === 'RATE_LIMITED' ? undefined : result;
  }

  #repliesTo(item: object): Map<string, Promise<Reply>> {
    if (this.#replies.size === 0) setImmediate(() => this.#replies.clear());
    let replies = this.#replies.get(item);
    if (replies === undefined) this.#replies.set(item, (replies = new Map<string, Promise<Reply>>()));
    return replies;
  }
}

async function build(args: ExecutionArgs, item: object): Promise<Reply> {
  const result = await execute({ ...args, rootValue: item });
  const { weight } = (args.contextValue as Context).budget;
  return { result, weight };
}

/** The document without its arguments, which only choose the items. Undefined if a reply may depend on who asks. */
function publicSelectionOf(document: DocumentNode): string | undefined {
  const names: string[] = [];
  const bare = visit(document, {
    Argument: () => null,
    VariableDefinition: () => null,
    Field: ({ name }) => void names.push(name.value),
    // With its variables, a directive can change the shape of the reply.
    Directive: ({ name }) => void names.push(`@${name.value}`),
  });
  const [stream = '', ...fields] = names;
  const isPublic = (field: string) => field === '__typename' || PUBLIC_STREAM_FIELDS.get(stream)?.includes(field);
  return PUBLIC_STREAM_FIELDS.has(stream) && fields.every(isPublic) ? print(bare) : undefined;
}
