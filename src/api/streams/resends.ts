import { createHash } from 'node:crypto';
import {
  assertObjectType,
  getNamedType,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql';
import { present } from '../../exchange/values/invariant.ts';
import type { Context } from '../context.ts';
import { latestAlertCursor } from './alerts.ts';

// After a reconnect, graphql-ws sends each unfinished operation again: the same text under the same random id. Taken
// as new, a mutation would be carried out twice, and a stream would skip or repeat items. The root value of an
// operation that may come again says what the root field needs in order to go on instead.

/** The root value of such a mutation. */
export class Fingerprint {
  #digest: string | undefined;

  constructor(private readonly message: string) {}

  of(subject: string): string {
    return digestOf(`${subject} ${(this.#digest ??= digestOf(this.message))}`);
  }
}

function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** A place in a stream. Its cursor is worked out only if it is needed. */
interface Place {
  /** How many items lie before it. */
  readonly count: number;
  readonly cursor: () => unknown;
}

/** The root value of such a subscription: how far its client has got. */
export class Bookmark {
  /** After the latest item that the client is known to have. */
  #received: Place | undefined;
  /** After the latest item that was taken from the stream. */
  #taken: Place | undefined;
  /** How many items may have reached the client, on this socket or an earlier one. */
  #countSent = 0;

  /** For the same subscription on a later socket. It holds on to nothing of this one's request. */
  copy(): Bookmark {
    const copy = new Bookmark();
    copy.#countSent = this.#countSent;
    if (this.#received) {
      const cursor = Promise.resolve().then(this.#received.cursor);
      // A failure is for whoever begins there, if anyone does.
      cursor.catch(() => undefined);
      copy.#received = copy.#taken = { count: this.#received.count, cursor: () => cursor };
    }
    return copy;
  }

  /** The cursor to begin after: that of `start` the first time. */
  async begin(start: () => unknown): Promise<unknown> {
    if (this.#received) return this.#received.cursor();
    const cursor = await start();
    this.#received = this.#taken = { count: 0, cursor: () => cursor };
    return cursor;
  }

  take(cursor: () => unknown): void {
    this.#taken = { count: (this.#taken?.count ?? 0) + 1, cursor };
  }

  /** Notes that the item last taken is being sent. Undefined if the stream keeps no place. */
  send(): { readonly isPossibleDuplicate: boolean; readonly confirm: () => void } | undefined {
    const place = this.#taken;
    if (place === undefined) return undefined;
    const isPossibleDuplicate = place.count <= this.#countSent;
    this.#countSent = Math.max(this.#countSent, place.count);
    return { isPossibleDuplicate, confirm: () => (this.#received = place) };
  }
}

type Arguments = Record<string, unknown>;
type Field = GraphQLField<unknown, Context, Arguments>;
type Resolver = GraphQLFieldResolver<unknown, Context, Arguments>;

/** Comes last, so that every other check sees the arguments that count. */
export function recogniseResends(schema: GraphQLSchema): void {
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {}) as Field[]) supplyRequestId(field);
  for (const field of Object.values(schema.getSubscriptionType()?.getFields() ?? {}) as Field[]) keepPlace(field);
}

function supplyRequestId(field: Field): void {
  const resolve = present(field.resolve, 'the resolver of a mutation');
  field.resolve = (root, args, context, info) => {
    const input = args.input as Arguments;
    if (!(root instanceof Fingerprint) || input.requestId != null) return resolve(root, args, context, info);
    const requestId = `socket:${root.of(String(info.path.key))}`;
    return resolve(root, { input: { ...input, requestId } }, context, info);
  };
}

function keepPlace(field: Field): void {
  const subscribe = present(field.subscribe, 'the resolver of a stream');
  const item = assertObjectType(getNamedType(field.type));
  const cursorOf = present(item.getFields().cursor?.resolve, "the resolver of an item's cursor") as Resolver;

  async function resume(bookmark: Bookmark, args: Arguments, context: Context, info: GraphQLResolveInfo) {
    const after = await bookmark.begin(() => args.after ?? presentCursor(context, info));
    const stream = (await subscribe(undefined, { ...args, after }, context, info)) as AsyncIterableIterator<unknown>;
    const marked: AsyncIterableIterator<unknown> = {
      [Symbol.asyncIterator]: () => marked,
      async next() {
        const next = await stream.next();
        if (!next.done) bookmark.take(() => cursorOf(next.value, {}, context, info));
        return next;
      },
      return: async () => (await stream.return?.()) ?? { done: true, value: undefined },
    };
    return marked;
  }

  field.subscribe = (root, args, context, info) => {
    // A new snapshot makes up for whatever was missed.
    const hasSnapshot = field.name === 'depth' && args.after == null;
    return root instanceof Bookmark && !hasSnapshot
      ? resume(root, args, context, info)
      : subscribe(root, args, context, info);
  };
}

async function presentCursor(context: Context, info: GraphQLResolveInfo): Promise<unknown> {
  // The guard is about to refuse alerts to anybody else, for whom nothing is to be read.
  if (info.fieldName === 'alerts') return context.viewer.isExchange ? latestAlertCursor(context) : undefined;
  const resolve = info.schema.getQueryType()?.getFields().streamCursor?.resolve;
  return present(resolve, 'the resolver of streamCursor')(undefined, {}, context, info);
}
