import type { ApiLimits } from './limits.ts';

/** Counts the bytes of all replies that are being built or have not left yet, so that together they fit the heap. */
export class ReplyMemory {
  readonly #byUser = new Map<string, number>();
  #total = 0;

  constructor(private readonly limits: Pick<ApiLimits, 'replyBytesPerUser' | 'replyBytesPerNode'>) {}

  /** Takes nothing, and returns false, if the user or the node has no room. */
  take(userId: string, bytes: number): boolean {
    const held = (this.#byUser.get(userId) ?? 0) + bytes;
    if (held > this.limits.replyBytesPerUser || this.#total + bytes > this.limits.replyBytesPerNode) return false;
    this.#byUser.set(userId, held);
    this.#total += bytes;
    return true;
  }

  giveBack(userId: string, bytes: number): void {
    this.#byUser.set(userId, (this.#byUser.get(userId) ?? 0) - bytes);
    this.#total -= bytes;
  }

  get total(): number {
    return this.#total;
  }
}
