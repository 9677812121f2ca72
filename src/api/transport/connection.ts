import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { Login } from '../security/directory.ts';
import { MutationOrder } from './mutation-order.ts';

/** Past this many unsent bytes, a sender waits for the socket. */
const HIGH_WATER_BYTES = 256 * 1024;

/** One WebSocket, and what it has under way. */
export class Connection {
  login: Login | undefined;
  /** Set if its orders are to end with it. */
  sessionId: string | undefined;
  readonly mutationOrder = new MutationOrder();
  /** The ids of its operations: those that stream, and those that are waiting for their one reply. */
  readonly subscriptions = new Set<string>();
  readonly requests = new Set<string>();
  unansweredPings = 0;
  #isCorked = false;

  constructor(
    readonly socket: WebSocket,
    private readonly transport: Duplex,
  ) {}

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  /** The replies of one turn leave in one write, which saves a system call for each. */
  send(data: string): Promise<void> | undefined {
    if (!this.isOpen) return undefined;
    this.#corkForThisTick();
    if (this.socket.bufferedAmount < HIGH_WATER_BYTES) {
      this.socket.send(data);
      return undefined;
    }
    return new Promise((resolve) => {
      this.socket.send(data, () => resolve());
    });
  }

  #corkForThisTick(): void {
    if (this.#isCorked) return;
    this.#isCorked = true;
    this.transport.cork();
    process.nextTick(() => {
      this.#isCorked = false;
      this.transport.uncork();
    });
  }
}
