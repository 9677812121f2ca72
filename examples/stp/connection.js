import { setTimeout as sleep } from 'node:timers/promises';
import { CloseCode, createClient } from 'graphql-ws';
import { WebSocket } from 'ws';

const PING_MILLISECONDS = 10_000;
const FIRST_PAUSE_MILLISECONDS = 50;
const LONGEST_PAUSE_MILLISECONDS = 5000;
/** HISTORY_CHANGED is not among them: the logbook may then hold trades that the venue has lost, and a person must look. */
const PASSING_CODES = new Set([
  'UNAVAILABLE',
  'OUTCOME_UNKNOWN',
  'OVERLOADED',
  'RATE_LIMITED',
  'SLOW_SUBSCRIBER',
  'INTERNAL_SERVER_ERROR',
]);

/** Without a limit, a line that dies while it is being opened would be waited for without end. */
class Socket extends WebSocket {
  constructor(url, protocol) {
    super(url, protocol, { handshakeTimeout: PING_MILLISECONDS });
  }
}

/** Kontor gave no result. If the failure `isPassing`, the same request may succeed later. */
export class Failure extends Error {
  /** `cause` is a list of GraphQL errors, or the event that ended the socket. */
  constructor(cause) {
    const errors = Array.isArray(cause) ? cause : [];
    const error = errors.find(({ extensions }) => !PASSING_CODES.has(extensions?.code)) ?? errors[0];
    super(error?.message ?? (cause.reason || cause.message || 'The connection was lost.'));
    this.code = error ? error.extensions?.code : cause.code;
    this.isPassing = error ? PASSING_CODES.has(this.code) : this.code !== CloseCode.Forbidden;
  }
}

/** One socket for all operations. When it is lost they fail, and the next one opens another. */
export class Connection {
  #client;

  constructor(url, token) {
    let silence;
    const stopWaiting = () => clearTimeout(silence);
    this.#client = createClient({
      url,
      webSocketImpl: Socket,
      connectionParams: { authorization: `Bearer ${token}` },
      // graphql-ws would subscribe again with the cursor that it began with, not the last one in the logbook.
      retryAttempts: 0,
      connectionAckWaitTimeout: PING_MILLISECONDS,
      // A connection can die without closing.
      keepAlive: PING_MILLISECONDS,
      on: {
        ping: (received) => {
          if (!received) silence = setTimeout(() => this.#client.terminate(), PING_MILLISECONDS);
        },
        pong: (received) => {
          if (received) stopWaiting();
        },
        closed: stopWaiting,
      },
    });
  }

  /** The values of an operation's root field. A result with errors has holes in it, and counts as none. */
  async *results(query, variables) {
    try {
      for await (const { data, errors } of this.#client.iterate({ query, variables })) {
        if (errors) throw errors;
        yield Object.values(data)[0];
      }
    } catch (cause) {
      throw new Failure(cause);
    }
    throw new Failure({ reason: 'The operation has ended.' });
  }

  /** The result of a query, or of a mutation that is safe to send again. */
  request(query, variables) {
    return persist(async () => {
      for await (const result of this.results(query, variables)) return result;
    });
  }
}

/** Repeats an attempt until it succeeds or fails for good. Pauses grow while attempts fail at once. */
export async function persist(attempt) {
  for (let pause = FIRST_PAUSE_MILLISECONDS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS)) {
    const started = performance.now();
    try {
      return await attempt();
    } catch (error) {
      if (!error.isPassing) throw error;
      console.error(`Trying again: ${error.message}`);
    }
    if (performance.now() - started > LONGEST_PAUSE_MILLISECONDS) pause = FIRST_PAUSE_MILLISECONDS;
    await sleep(pause);
  }
}
