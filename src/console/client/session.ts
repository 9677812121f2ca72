import { QueryClient, type Query } from '@tanstack/react-query';
import { createContext, use } from 'react';
import * as api from '../generated/operations.ts';
import { Connection, type Stream } from './connection.ts';

export type User = api.SignInQuery['me'];

const STREAMS = {
  trades: api.TradeStreamDocument,
  orders: api.OrderStreamDocument,
  fills: api.FillStreamDocument,
  phases: api.PhaseStreamDocument,
  notices: api.NoticeStreamDocument,
  postTrade: api.PostTradeStreamDocument,
  publications: api.PublicationStreamDocument,
} satisfies Record<string, Stream>;

/** What a query waits for in order to be read again. */
export type Topic = keyof typeof STREAMS | 'alerts' | 'depth';

const SIGN_IN_MILLISECONDS = 10_000;
const REFRESH_MILLISECONDS = 250;

/**
 * Streams say what has changed, and queries say how it now stands. Each stream starts before the first query and resumes
 * at its cursor, so no change goes unseen, and the screen never holds a state that the console worked out by itself.
 */
export class Session {
  readonly queries = new QueryClient({ defaultOptions: { queries: { networkMode: 'always', retry: 1 } } });
  #changed = new Set<Topic | 'all'>();
  #isRefreshing = false;

  private constructor(
    readonly connection: Connection,
    readonly user: User,
    cursor: string,
  ) {
    for (const [topic, stream] of Object.entries(STREAMS) as [Topic, Stream][]) {
      // The exchange's own staff would get every member's orders and fills, and no view shows them.
      const isOwn = topic === 'orders' || topic === 'fills';
      if (user.member || !isOwn) connection.follow(stream, cursor, () => this.refresh(topic));
    }
    if (!user.member) connection.follow(api.AlertStreamDocument, null, () => this.refresh('alerts'));
    connection.onChange(() => connection.state() === 'open' && this.refresh('all'));
  }

  static async open(token: string): Promise<Session> {
    const connection = new Connection(token);
    try {
      const { me, streamCursor } = await connection.request(
        api.SignInDocument,
        {},
        AbortSignal.timeout(SIGN_IN_MILLISECONDS),
      );
      return new Session(connection, me, streamCursor);
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  refresh(topic: Topic | 'all'): void {
    this.#changed.add(topic);
    if (!this.#isRefreshing) void this.#refreshChanged();
  }

  close(): void {
    this.connection.close();
    this.queries.clear();
  }

  /** However fast items come, a query is read a few times a second at most. */
  async #refreshChanged(): Promise<void> {
    this.#isRefreshing = true;
    while (this.#changed.size > 0) {
      const changed = this.#changed;
      this.#changed = new Set();
      const predicate = ({ meta }: Query): boolean =>
        changed.has('all') || (meta?.topics as Topic[]).some((topic) => changed.has(topic));
      // A reply that is under way may be older than the change.
      await this.queries.cancelQueries({ predicate });
      await this.queries.invalidateQueries({ predicate });
      await new Promise((resolve) => setTimeout(resolve, REFRESH_MILLISECONDS));
    }
    this.#isRefreshing = false;
  }
}

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  const session = use(SessionContext);
  if (session === null) throw new Error('Nobody is signed in.');
  return session;
}
