import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import { CloseCode, createClient, type Client } from 'graphql-ws';

export type Operation<Result, Variables> = DocumentTypeDecoration<Result, Variables> & { toString(): string };

/** A subscription whose one field has a cursor. */
export type Stream = Operation<Record<string, { readonly cursor: string }>, { after?: string | null }>;

export type ConnectionState = 'connecting' | 'open' | 'refused';

const PING_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 1000;

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
const isRefusal = (event: unknown): boolean =>
  event instanceof CloseEvent && event.code === CloseCode.Forbidden.valueOf();

/** One socket for all queries, mutations and streams. It comes back by itself, unless the token is refused. */
export class Connection {
  readonly client: Client;
  #state: ConnectionState = 'connecting';
  readonly #listeners = new Set<() => void>();

  constructor(token: string) {
    let silence: number | undefined;
    this.client = createClient({
      url: new URL('graphql', location.href).href.replace(/^http/, 'ws'),
      connectionParams: { authorization: `Bearer ${token}` },
      lazyCloseTimeout: 60_000,
      keepAlive: PING_MILLISECONDS,
      retryAttempts: Infinity,
      retryWait: pause,
      shouldRetry: (event) => !isRefusal(event),
      on: {
        connected: () => this.#become('open'),
        closed: (event) => {
          clearTimeout(silence);
          this.#become(isRefusal(event) ? 'refused' : 'connecting');
        },
        // A cable that is pulled closes nothing, and would leave old prices on the screen as if they were live.
        ping: (isReceived) => {
          if (!isReceived) silence = setTimeout(() => this.client.terminate(), PING_MILLISECONDS);
        },
        pong: (isReceived) => {
          if (isReceived) clearTimeout(silence);
        },
      },
    });
  }

  readonly state = (): ConnectionState => this.#state;

  readonly onChange = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /** It is sent again whenever the socket comes back, until `signal` ends that. */
  request<Result, Variables>(operation: Operation<Result, Variables>, variables: Variables, signal: AbortSignal) {
    return new Promise<Result>((resolve, reject) => {
      const payload = { query: operation.toString(), variables: variables as Record<string, unknown> };
      const stop = this.client.subscribe<Result>(payload, {
        next: ({ data, errors }) => (data && !errors ? resolve(data) : reject(toError(errors))),
        error: (cause) => reject(toError(cause)),
        complete: () => reject(new Error('No reply came.')),
      });
      signal.addEventListener('abort', stop);
    });
  }

  /** Calls back for each item after `start`. Whatever breaks the stream, it goes on after its last cursor. */
  follow(stream: Stream, start: string | null, onItem: () => void): void {
    // graphql-ws sends this same object again on a new socket, so the cursor in it must stay current.
    const variables = { after: start };
    let isLost = false;
    this.client.subscribe<Record<string, { cursor: string }>>(
      { query: stream.toString(), variables },
      {
        next: ({ data, errors }) => {
          isLost = tellsOfLoss(errors);
          variables.after = Object.values(data ?? {})[0]?.cursor ?? variables.after;
          onItem();
        },
        error: (cause) => {
          isLost = tellsOfLoss(cause);
          void resume();
        },
        complete: () => void resume(),
      },
    );
    const resume = async (): Promise<void> => {
      await pause();
      if (this.#state === 'refused') return;
      this.follow(stream, isLost ? null : variables.after, onItem);
      if (isLost) onItem();
    };
  }

  close(): void {
    this.#state = 'refused';
    this.#listeners.clear();
    // Disposing waits for a socket that is still being opened, which may fail.
    Promise.resolve(this.client.dispose()).catch(() => undefined);
  }

  #become(state: ConnectionState): void {
    if (this.#state === 'refused') return;
    this.#state = state;
    for (const listener of this.#listeners) listener();
  }
}

/** The database has lost commits. The cursor may be among them, and what is on the screen. */
function tellsOfLoss(cause: unknown): boolean {
  const errors = Array.isArray(cause) ? (cause as { extensions?: { code?: unknown } }[]) : [];
  return errors.some(({ extensions }) => extensions?.code === 'HISTORY_CHANGED');
}

function toError(cause: unknown): Error {
  if (isRefusal(cause)) return new Error('The token is not valid, or no longer.');
  const [first] = Array.isArray(cause) ? (cause as { message: string }[]) : [];
  return new Error(first?.message ?? 'The connection to the venue was lost.');
}
