import type { Duplex } from 'node:stream';
import { MessageType } from 'graphql-ws';
import type { WebSocket } from 'ws';
import type { Login } from '../security/directory.ts';
import { MutationOrder } from './mutation-order.ts';
import type { Operation } from './operation.ts';
import { Receipts } from './receipts.ts';

/** Past this many unsent bytes, a sender waits for the socket. */
const HIGH_WATER_BYTES = 256 * 1024;
/** The versions that are made from chance or the time. Those made from a name repeat by design. */
const UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-[1467][0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12}$/i;
const MAX_REMEMBERED_IDS = 1000;

/** One WebSocket, and what it has under way. */
export class Connection {
  login: Login | undefined;
  /** Set if its orders are to end with it. */
  sessionId: string | undefined;
  readonly mutationOrder = new MutationOrder();
  /** Its operations by id: those that stream, and those that are waiting for their one reply. */
  readonly subscriptions = new Map<string, Operation>();
  readonly requests = new Map<string, Operation>();
  readonly receipts = new Receipts(() => void this.send(JSON.stringify({ type: MessageType.Ping })));
  unansweredPings = 0;
  readonly #recentIds = new Set<string>();
  #reusesIds = false;
  #isCorked = false;

  constructor(
    readonly socket: WebSocket,
    private readonly transport: Duplex,
  ) {}

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  /** Whether anything sent for the operation could still arrive. */
  isRunning({ isOver }: Operation): boolean {
    return !isOver && this.isOpen;
  }

  /** Whether an id names one operation on all sockets. A counter does not, nor a UUID from a client that uses one twice. */
  isUniqueId(id: string, isSpent: boolean): boolean {
    if (!UUID.test(id)) return false;
    this.#reusesIds ||= isSpent || this.#recentIds.has(id);
    if (this.#recentIds.size === MAX_REMEMBERED_IDS) this.#recentIds.clear();
    this.#recentIds.add(id);
    return !this.#reusesIds;
  }

  /** The UUIDs that its client will not send again as a retry, once it has closed. */
  spentIds(isClosedNormally: boolean): string[] {
    if (this.#reusesIds) return [...this.#recentIds];
    if (!isClosedNormally) return [];
    return [...this.#recentIds].filter((id) => !this.requests.has(id) && !this.subscriptions.has(id));
  }

  /** The replies of one turn leave in one write, which saves a system call for each. */
  send(data: string): Promise<void> | undefined {
    if (!this.isOpen) return undefined;
    this.#corkForThisTick();
    if (this.socket.bufferedAmount + data.length < HIGH_WATER_BYTES) {
      this.socket.send(data);
      return undefined;
    }
    return new Promise((resolve) => {
      // As bytes, which wait for a slow reader outside the heap.
      this.socket.send(Buffer.from(data), { binary: false }, () => resolve());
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
