import { pino } from 'pino';
import { startNode } from '../../src/api/node.ts';
import { defer } from './cleanup.js';
import { MIGRATED } from './postgres.js';
import { OPENING, OPERATOR_TOKEN, temporaryDatabase, Venue } from './venue.js';

/** A node in this process. `options` are those of `startNode`; the clock is simulated and the rate is not limited. */
export class LocalVenue extends Venue {
  logs = [];
  node;

  constructor(databaseUrl, options = {}, tokens) {
    super(databaseUrl, tokens);
    this.options = options;
    defer(() => this.stop());
  }

  /** Returns without waiting for the lead. */
  async listen() {
    this.node = await startNode({
      databaseUrl: this.databaseUrl,
      host: '127.0.0.1',
      port: 0,
      clock: Date.parse(OPENING),
      operatorToken: OPERATOR_TOKEN,
      logger: pino({}, { write: (line) => this.logs.push(JSON.parse(line)) }),
      ...this.options,
      limits: { requestsPerSecond: 0, ...this.options.limits },
    });
    this.url = this.node.url;
    return this;
  }

  async start() {
    await this.listen();
    await this.node.ready;
    return this;
  }

  async stop() {
    const { node } = this;
    this.node = undefined;
    await node?.stop();
  }

  /** `options` replace those of the same name. */
  async restart(options) {
    await this.stop();
    this.options = { ...this.options, ...options };
    return this.start();
  }

  /** Another node on the same database. */
  addNode() {
    return new LocalVenue(this.databaseUrl, {}, this.tokens).listen();
  }
}

/** A furnished venue on a database of its own. */
export async function startVenue(options) {
  const venue = await new LocalVenue(await temporaryDatabase(MIGRATED), options).start();
  return venue.furnish();
}
