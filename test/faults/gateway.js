import { setTimeout as sleep } from 'node:timers/promises';
import { codesOf } from '../support/clients.js';

const REPLY_MILLISECONDS = 1000;
const PAUSE_MILLISECONDS = 25;
const PATIENCE_MILLISECONDS = 60_000;

/** Sends commands as a careful client does, again and to any node until one answers, and notes every answer. */
export class Gateway {
  /** `{ requestId, user, name, replies }`. An attempt that was given up may still add its reply. */
  commands = [];
  /** How many attempts ended with each error code. */
  failures = {};
  #sockets = new Map();
  #attempts = new Set();

  /** A patient gateway sends again only after an error, so never a command that has been acknowledged. */
  constructor(stage, dice, { isPatient = false } = {}) {
    this.stage = stage;
    this.dice = dice;
    this.isPatient = isPatient;
  }

  /** Returns the payload, which may be a rejection. */
  async send(user, name, input, selection, onlyNode) {
    const command = { requestId: `request-${this.commands.length}`, user, name, replies: [] };
    this.commands.push(command);
    const attempt = () => this.#attempt(command, input, selection, onlyNode ?? this.dice.pick(this.stage.livingNodes));
    const deadline = performance.now() + PATIENCE_MILLISECONDS;
    while (command.replies.length === 0) {
      if (performance.now() > deadline) throw new Error(`No node answers ${name}: ${JSON.stringify(this.failures)}`);
      await (this.isPatient ? attempt() : Promise.race([attempt(), sleep(REPLY_MILLISECONDS)]));
    }
    // As if the reply had been lost on its last mile.
    if (!this.isPatient && this.dice.oneIn(20)) void attempt();
    return command.replies[0];
  }

  /** Waits for the attempts that were given up. */
  async drain() {
    await Promise.all(this.#attempts);
  }

  #attempt({ requestId, user, name, replies }, input, selection, node) {
    const attempt = this.#caller(node, user)
      .then((caller) => caller.attempt(name, { ...input, requestId }, selection))
      .catch(() => ({ errors: [{ extensions: { code: 'CONNECTION_LOST' } }] }))
      .then((reply) => {
        if (!reply.errors) return replies.push(reply.data[name]);
        const [code] = codesOf(reply);
        this.failures[code] = (this.failures[code] ?? 0) + 1;
        return sleep(PAUSE_MILLISECONDS);
      })
      .finally(() => this.#attempts.delete(attempt));
    this.#attempts.add(attempt);
    return attempt;
  }

  async #caller(node, user) {
    if (this.dice.oneIn(3)) return node.as(user);
    const key = `${node.url} ${user}`;
    if (!this.#sockets.has(key)) this.#sockets.set(key, node.as(user).connect());
    const socket = await this.#sockets.get(key);
    if (socket.closure) this.#sockets.delete(key);
    return socket;
  }
}
