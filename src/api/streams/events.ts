import { GraphQLError } from 'graphql';
import type { Event, EventKind, EventOf } from '../../exchange/records/events.ts';
import type { Optional } from '../../exchange/values/input.ts';
import type { Instant } from '../../exchange/values/time.ts';
import { historyChanged } from '../../sequencer/errors.ts';
import type { EventFilter, StreamEntry } from '../../store/journal/read.ts';
import type { Context } from '../context.ts';
import { markOf, streamPosition } from '../cursors.ts';
import { apiError, badInput, brokenStream } from '../errors.ts';
import { checkUnmarked, cursorAt } from '../marks.ts';

export type Stamped<E> = E & { readonly position: number; readonly at: Instant };

export interface Selection<K extends EventKind, Item> extends EventFilter {
  readonly kinds: readonly K[];
  /** Runs for every event as it is sent, so a right that is lost on the way ends the items at once. */
  select(event: Stamped<EventOf<K>>): Item | undefined;
}

/** Where a subscription begins: after its cursor, else now. */
export function startOfStream({ feed, sequencer, history }: Context, after: Optional<string>): number {
  const position = after == null ? feed.head : streamPosition(after);
  if (after != null && markOf(after) === undefined) checkUnmarked(history, position);
  if (position <= feed.head) return position;
  // A query may have seen a commit whose fate the sequencer is still finding out.
  if (!sequencer.isReady) throw apiError('UNAVAILABLE', 'This node is catching up with the database; try again.');
  throw badInput('after lies beyond the end of the stream; it is from another venue.');
}

/** The resolvers of a subscription field whose stream yields the field's own values. */
export function subscription<Arguments, Item>(
  open: (args: Arguments, context: Context) => AsyncIterable<Item> | Promise<AsyncIterable<Item>>,
) {
  return {
    subscribe: (_: unknown, args: Arguments, context: Context) => open(args, context),
    resolve(item: Item, _: unknown, { budget }: Context): Item {
      budget.reset();
      return item;
    },
  };
}

/** The selected events after a position, from the journal and then live: one loop, so no seam between them. */
export class EventStream<K extends EventKind, Item> implements AsyncIterableIterator<Item> {
  readonly #items: AsyncGenerator<Item, undefined>;
  #isClosed = false;
  #stopWaiting = (): void => undefined;

  constructor(
    private readonly context: Context,
    after: number,
    private readonly selection: Selection<K, Item>,
    first: readonly Item[] = [],
  ) {
    this.#items = this.#run(after, first);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Item>> {
    try {
      const next = await this.#items.next();
      if (this.context.history.isLost && !this.#isClosed) {
        await this.return();
        throw historyChanged();
      }
      return next;
    } catch (error) {
      throw error instanceof GraphQLError ? error : brokenStream(error, this.context.logger);
    }
  }

  /** A generator that is waiting would not notice this until the next commit, so it is woken first. */
  return(): Promise<IteratorResult<Item>> {
    this.#isClosed = true;
    this.#stopWaiting();
    return this.#items.return(undefined);
  }

  async *#run(after: number, first: readonly Item[]): AsyncGenerator<Item, undefined> {
    const unfollow = this.context.feed.follow();
    try {
      yield* first;
      yield* this.#follow(after);
    } finally {
      unfollow();
    }
  }

  async *#follow(start: number): AsyncGenerator<Item, undefined> {
    const { feed, limits, history } = this.context;
    for (let after = start; !this.#isClosed && !history.isLost;) {
      if (after >= feed.head) {
        await this.#nextCommit();
        continue;
      }
      // A subscriber that catches up on history may take its time. One that has reached the present must keep up.
      const deadline = feed.isRecent(after) ? performance.now() + limits.subscriberLagMilliseconds : Infinity;
      const { entries, end } = await feed.read(after, this.selection);
      for (const [position, item] of this.#select(entries, after)) {
        yield item;
        if (performance.now() > deadline)
          throw tooSlow(limits.subscriberLagMilliseconds, await cursorAt(this.context, position));
      }
      after = end;
    }
  }

  *#select(entries: readonly StreamEntry[], after: number): Generator<[position: number, item: Item]> {
    for (const { position: entryPosition, at, events } of entries) {
      for (const [index, event] of events.entries()) {
        const position = entryPosition + index + 1;
        if (position <= after || !this.#isWanted(event)) continue;
        const item = this.selection.select(stamp(event, position, at));
        if (item !== undefined) yield [position, item];
      }
    }
  }

  #isWanted(event: Event): event is EventOf<K> {
    return (this.selection.kinds as readonly EventKind[]).includes(event.kind);
  }

  #nextCommit(): Promise<void> {
    return new Promise((resolve) => {
      const forget = this.context.feed.onNextCommit(resolve);
      this.#stopWaiting = () => {
        forget();
        resolve();
      };
    });
  }
}

const STAMPED = new WeakMap<Event, object>();

/** All subscribers get one object for an event, which lets them share a reply. */
function stamp<E extends Event>(event: E, position: number, at: Instant): Stamped<E> {
  let stamped = STAMPED.get(event);
  if (stamped === undefined) STAMPED.set(event, (stamped = { ...event, position, at }));
  return stamped as Stamped<E>;
}

function tooSlow(limitMilliseconds: number, cursor: string): GraphQLError {
  const advice = `Subscribe again after "${cursor}" to miss nothing.`;
  return apiError('SLOW_SUBSCRIBER', `This subscriber fell more than ${limitMilliseconds} ms behind. ${advice}`);
}
