import type { ApiLimits } from './limits.ts';
import { ReplyMemory } from './reply-memory.ts';

/** A request this small is never refused for the sake of others, so that single orders go on. */
const FREE_BYTES = 4 * 1024;
/** What a bracket or a comma of JSON comes to on the heap. */
const BYTES_PER_MARK = 32;

/** Counts the memory that the operations of sockets hold while they wait or stream. */
export class RequestMemory {
  readonly #memory: ReplyMemory;

  constructor({ requestBytesPerUser, requestBytesPerNode }: ApiLimits) {
    this.#memory = new ReplyMemory({ replyBytesPerUser: requestBytesPerUser, replyBytesPerNode: requestBytesPerNode });
  }

  /** Returns what releases the message, or undefined if there is no room for it. */
  hold(userId: string, message: string): (() => void) | undefined {
    const bytes = weigh(message) - FREE_BYTES;
    if (bytes <= 0) return () => undefined;
    return this.#memory.take(userId, bytes) ? () => this.#memory.giveBack(userId, bytes) : undefined;
  }
}

/** It is held twice: as text and parsed. */
function weigh(message: string): number {
  let marks = 0;
  for (const character of message) if (character === ',' || character === '{' || character === '[') marks++;
  return 2 * message.length + marks * BYTES_PER_MARK;
}
