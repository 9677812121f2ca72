import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { defer } from '../support/cleanup.js';

/** Simple queries of the same length, so one can be written over the other. Either ends the transaction without an error. */
const COMMIT = 'Q\0\0\0\x0bCOMMIT\0';
const ABORT = 'Q\0\0\0\x0bABORT;\0';

/** A planted fault: a Postgres that, when told to, reports success for a COMMIT and rolls back. */
export class LyingProxy {
  #onLie;

  /** Returns the URL to use in place of this one. */
  async listen(databaseUrl) {
    const url = new URL(databaseUrl);
    const target = { host: url.hostname, port: Number(url.port), noDelay: true };
    const server = createServer({ noDelay: true }, (node) => this.#link(node, connect(target)));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    defer(() => void server.close());
    url.port = server.address().port;
    return url.href;
  }

  /** Resolves when it has lied about a turn whose writes hold this text. */
  loseCommitOf(text) {
    return new Promise((resolve) => (this.#onLie = { text, resolve }));
  }

  #link(node, postgres) {
    for (const socket of [node, postgres]) {
      socket.on('error', () => {});
      socket.on('close', () => [node, postgres].forEach((each) => each.destroy()));
    }
    postgres.pipe(node);
    let turn = '';
    node.on('data', (chunk) => {
      if (this.#onLie) turn += chunk.toString('latin1');
      if (chunk.includes(COMMIT)) {
        if (this.#onLie && turn.includes(this.#onLie.text)) {
          chunk.write(ABORT, chunk.indexOf(COMMIT));
          this.#onLie.resolve();
          this.#onLie = undefined;
        }
        turn = '';
      }
      postgres.write(chunk);
    });
  }
}
