import type { Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { CloseCode, handleProtocols, makeServer, type Server as Protocol } from 'graphql-ws';
import { WebSocketServer, type WebSocket } from 'ws';
import type { Services } from '../context.ts';
import { KeysOutOfReach } from '../security/key-set.ts';
import { authenticate } from './authenticate.ts';
import { Connection } from './connection.ts';
import { drain } from './drain.ts';
import { readOperationMessage } from './messages.ts';
import { Operations } from './operations.ts';
import { Sessions } from './sessions.ts';

const NORMAL_CLOSURE = 1000;
const NO_STATUS = 1005;
const GOING_AWAY = 1001;
const POLICY_VIOLATION = 1008;
const SERVICE_RESTART = 1012;
const TRY_AGAIN_LATER = 1013;

const HISTORY_CHANGED = 'HISTORY_CHANGED: the database has lost its last commits.';

const PING_MILLISECONDS = 5000;
/** A socket that answers no ping for this long is dropped: sooner if orders hang on it. */
const SILENCE_MILLISECONDS = 60_000;
const SESSION_SILENCE_MILLISECONDS = 10_000;

/** Serves graphql-ws at /graphql. */
export class Sockets {
  readonly #connections = new Set<Connection>();
  readonly #protocol: Protocol<Connection>;
  readonly #operations: Operations;
  readonly #sessions: Sessions;
  readonly #pings = setInterval(() => this.#ping(), PING_MILLISECONDS);

  constructor(
    server: Server,
    private readonly services: Services,
  ) {
    const { directory, limits } = services.sources;
    this.#operations = new Operations(services);
    this.#sessions = new Sessions(services);
    this.#protocol = makeServer<undefined, Connection>({
      onConnect: ({ extra, connectionParams }) => this.#logIn(extra, connectionParams),
      onPong: ({ extra }) => extra.receipts.onPong(),
    });
    const options = { noServer: true, path: '/graphql', maxPayload: limits.bodyBytes, handleProtocols };
    const upgrades = new WebSocketServer({ ...options, clientTracking: false });
    server.on('upgrade', (request, transport, head) => {
      upgrades.handleUpgrade(request, transport, head, (socket) => this.#open(socket, transport));
    });
    services.sources.sequencer.on('historyChanged', () => void this.#dismiss([...this.#connections]));
    directory.on('changed', () => this.#closeRevoked());
    services.metrics.observe('kontor_sockets', 'Open WebSockets.', () => this.#connections.size);
    services.metrics.observe('kontor_subscriptions', 'Running subscriptions.', () =>
      [...this.#connections].reduce((total, { subscriptions }) => total + subscriptions.size, 0),
    );
  }

  /** Lets replies that are under way leave first. */
  async close(): Promise<void> {
    clearInterval(this.#pings);
    await drain(() => [...this.#connections].every(({ requests }) => requests.size === 0));
    this.#closeAll(GOING_AWAY, 'This node is stopping.');
    await drain(() => this.#connections.size === 0);
    for (const { socket } of this.#connections) socket.terminate();
  }

  #open(socket: WebSocket, transport: Duplex): void {
    const connection = new Connection(socket, transport);
    this.#connections.add(connection);
    const onClosed = this.#protocol.opened(
      {
        protocol: socket.protocol,
        send: (data) => connection.send(data),
        close: (code, reason) => socket.close(code, reason),
        onMessage: (handle) => socket.on('message', (data: Buffer) => this.#receive(connection, data, handle)),
      },
      connection,
    );
    // ws has closed the socket with the fitting code, such as 1009 for a message that is too large.
    socket.on('error', () => undefined);
    socket.on('pong', () => (connection.unansweredPings = 0));
    socket.once('close', (code, reason) => {
      this.#connections.delete(connection);
      this.#operations.endAll(connection, code === NORMAL_CLOSURE || code === NO_STATUS);
      this.#sessions.end(connection);
      void onClosed(code, reason.toString());
    });
  }

  #receive(connection: Connection, data: Buffer, handle: (text: string) => Promise<void>): void {
    const { limits, logger } = this.services.sources;
    // Messages still arrive while a socket is closing, also from a user who has just been shut out.
    if (!connection.isOpen) return;
    if (connection.socket.bufferedAmount > limits.unreadBytes) {
      connection.socket.close(POLICY_VIOLATION, `More than ${limits.unreadBytes} bytes of replies are unread.`);
      return;
    }
    const text = data.toString();
    const message = connection.login && readOperationMessage(text);
    if (message) {
      this.#operations.receive(connection, message);
      return;
    }
    // The handshake, pings, and whatever breaks the protocol.
    handle(text).catch((error: unknown) => {
      logger.error({ err: error }, 'A socket failed.');
      connection.socket.close(CloseCode.InternalServerError, 'Internal error.');
    });
  }

  async #logIn(connection: Connection, parameters: Readonly<Record<string, unknown>> | undefined): Promise<boolean> {
    const { sequencer, limits } = this.services.sources;
    const login = await authenticate(this.services, parameters?.authorization ?? parameters?.Authorization);
    const cancelOnDisconnect = parameters?.cancelOnDisconnect ?? false;
    if (!sequencer.isInformed) {
      connection.socket.close(TRY_AGAIN_LATER, 'This node is starting.');
    } else if (sequencer.history.isLost) {
      connection.socket.close(SERVICE_RESTART, HISTORY_CHANGED);
    } else if (login instanceof KeysOutOfReach) {
      connection.socket.close(TRY_AGAIN_LATER, login.message);
    } else if (login === undefined) {
      connection.socket.close(
        CloseCode.Forbidden,
        'Send a valid token as connectionParams.authorization: "Bearer <token>".',
      );
    } else if (typeof cancelOnDisconnect !== 'boolean') {
      connection.socket.close(CloseCode.BadRequest, 'cancelOnDisconnect must be true or false.');
    } else if (this.#countSockets(login.user.id) >= limits.socketsPerUser) {
      connection.socket.close(POLICY_VIOLATION, `A user may have ${limits.socketsPerUser} sockets.`);
    } else {
      connection.login = login;
      this.#watchExpiry(connection);
      if (cancelOnDisconnect) this.#sessions.begin(connection);
    }
    return connection.login !== undefined;
  }

  #countSockets(userId: string): number {
    return [...this.#connections].filter(({ isOpen, login }) => isOpen && login?.user.id === userId).length;
  }

  /** They can do nothing more. Their streams and requests first end with the error that says why. */
  async #dismiss(connections: readonly Connection[]): Promise<void> {
    await Promise.all(
      connections.map(async ({ socket, requests, subscriptions }) => {
        await drain(() => requests.size + subscriptions.size === 0);
        await setImmediate();
        socket.close(SERVICE_RESTART, HISTORY_CHANGED);
      }),
    );
  }

  #closeRevoked(): void {
    for (const connection of this.#connections) this.#closeIfRevoked(connection);
  }

  #closeIfRevoked({ login, socket }: Connection): void {
    const { directory } = this.services.sources;
    // One whose user is forgotten is being dismissed.
    if (login && directory.knows(login.user) && !directory.isValid(login)) {
      socket.close(
        CloseCode.Forbidden,
        'The user was disabled, its identity changed, or its token replaced or expired.',
      );
    }
  }

  /** In steps, because a timer cannot wait for months, and the machine's time may jump. */
  #watchExpiry(connection: Connection): void {
    this.#closeIfRevoked(connection);
    const expiresAt = connection.login?.expiresAt;
    if (expiresAt == null || !connection.isOpen) return;
    setTimeout(() => this.#watchExpiry(connection), Math.min(expiresAt - Date.now(), PING_MILLISECONDS)).unref();
  }

  #closeAll(code: number, reason: string): void {
    for (const { socket } of this.#connections) socket.close(code, reason);
  }

  #ping(): void {
    for (const connection of this.#connections) {
      const patience = connection.sessionId === undefined ? SILENCE_MILLISECONDS : SESSION_SILENCE_MILLISECONDS;
      if (connection.unansweredPings++ * PING_MILLISECONDS < patience) connection.socket.ping();
      else connection.socket.terminate();
    }
  }
}
