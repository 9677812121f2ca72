import { setTimeout as sleep } from 'node:timers/promises';
import { STREAMS } from './streams.js';

const POLL_MILLISECONDS = 50;
const SILENCE_MILLISECONDS = 2000;

/**
 * Follows one stream. When it breaks or falls silent, it goes on at any node, after the last cursor. If that
 * is refused as lost, it drops the item and tries the one before.
 */
export class Subscriber {
  /** All that arrived. Nothing is sorted, and no repeat is dropped. */
  items = [];
  /** The cursors that were refused as lost. */
  refused = [];
  subscriptions = 0;
  /** Whether a node has accepted its cursor, and the stream has not broken since. */
  isFollowing = false;
  #isStopped = false;

  constructor(stage, dice, name, start) {
    Object.assign(this, { stage, dice, name, start });
    void this.#run();
  }

  get cursor() {
    return this.items.at(-1)?.cursor ?? this.start;
  }

  stop() {
    this.#isStopped = true;
  }

  async #run() {
    while (!this.#isStopped) {
      const connecting = this.dice.pick(this.stage.livingNodes).operator.connect();
      const opening = connecting.then((socket) => this.#subscribe(socket));
      const stream = await Promise.race([opening, sleep(SILENCE_MILLISECONDS)]);
      if (stream) await this.#follow(stream);
      void connecting.then((socket) => socket.terminate());
    }
  }

  #subscribe(socket) {
    const { filter = '', selection } = STREAMS[this.name];
    return socket.subscribe(`${this.name}(${filter} after: "${this.cursor}") { cursor ${selection} }`);
  }

  async #follow({ items, errors }) {
    this.subscriptions++;
    let heardAt = performance.now();
    do {
      await sleep(POLL_MILLISECONDS);
      if (items.length > 0) heardAt = performance.now();
      this.items.push(...items.splice(0));
      this.isFollowing = errors.length === 0;
    } while (!this.#isStopped && errors.length === 0 && performance.now() - heardAt < SILENCE_MILLISECONDS);
    if (errors[0]?.message?.includes('after is from commits')) {
      this.refused.push(this.cursor);
      this.items.pop();
    }
  }
}
