import {
  createSourceEventStream,
  execute,
  print,
  subscribe,
  visit,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
} from 'graphql';
import { PUBLIC_STREAM_FIELDS } from './security/access.ts';

type Reply = ReturnType<typeof execute>;

/** Subscribers that ask for the same public fields of an item get one reply, worked out for the first of them. */
export class SharedReplies {
  /** One commit wakes all its subscribers in one turn of the event loop, and nothing is kept beyond it. */
  readonly #replies = new Map<object, Map<string, Reply>>();

  /** As `subscribe` of graphql-js. Each subscriber still has a stream of its own, behind its own access check. */
  async subscribe(args: ExecutionArgs): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
    const selection = publicSelectionOf(args.document);
    if (selection === undefined) return subscribe(args);
    const source = await createSourceEventStream(args);
    if (!(Symbol.asyncIterator in source)) return source;
    const items = source[Symbol.asyncIterator]() as Required<AsyncIterator<object, undefined>>;
    const replyTo = async (next: IteratorResult<object, undefined>) =>
      next.done ? next : { value: await this.#reply(selection, args, next.value) };
    const replies: AsyncIterableIterator<ExecutionResult> = {
      [Symbol.asyncIterator]: () => replies,
      next: () => items.next().then(replyTo),
      return: () => items.return().then(replyTo),
    };
    return replies;
  }

  #reply(selection: string, args: ExecutionArgs, item: object): Reply {
    if (this.#replies.size === 0) setImmediate(() => this.#replies.clear());
    let replies = this.#replies.get(item);
    if (replies === undefined) this.#replies.set(item, (replies = new Map<string, Reply>()));
    let reply = replies.get(selection);
    if (reply === undefined) replies.set(selection, (reply = execute({ ...args, rootValue: item })));
    return reply;
  }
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
