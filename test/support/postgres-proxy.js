import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { defer } from './cleanup.js';

/** The simple query, and the tag of its completion, as they travel. */
const COMMIT = Buffer.from('Q\0\0\0\x0bCOMMIT\0');
const COMMITTED = Buffer.from('C\0\0\0\x0bCOMMIT\0');
/** The watcher commits too, but only a leader prepares this. */
const APPEND = Buffer.from('INSERT INTO journal');

/** A network between a node and a test's Postgres that can be made to fail. */
export class PostgresProxy {
  /** What the node connects to. */
  url;
  #links = new Set();
  #isDown = false;
  #nextCut;
  #target;

  static async start(databaseUrl) {
    const proxy = new PostgresProxy();
    const url = new URL(databaseUrl);
    proxy.leadTo(databaseUrl);
    const server = createServer({ noDelay: true }, (node) => proxy.#link(node));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    defer(() => {
      proxy.goDown();
      return once(server.close(), 'close');
    });
    url.port = server.address().port;
    proxy.url = url.href;
    return proxy;
  }

  /** New connections go to this server. */
  leadTo(databaseUrl) {
    const { hostname, port } = new URL(databaseUrl);
    this.#target = { host: hostname, port: Number(port), noDelay: true };
  }

  /** Breaks all connections, and each new one. */
  goDown() {
    this.#isDown = true;
    for (const link of this.#links) link.cut();
  }

  comeBack() {
    this.#isDown = false;
  }

  /** The open connections carry nothing any more, and neither end is told. New ones work. */
  fallSilent() {
    for (const link of this.#links) link.isSilent = true;
  }

  /**
   * Breaks a leader's connection when it next commits, and resolves then.
   * - `before`: Postgres gets all but the COMMIT.
   * - `unnoticed`: the same, and Postgres still takes the connection for open.
   * - `after`: Postgres commits, and its answer is lost.
   */
  cutAtCommit(moment, onCut = () => {}) {
    return new Promise((resolve) => (this.#nextCut = { moment, done: () => resolve(onCut()) }));
  }

  #link(node) {
    if (this.#isDown) return node.destroy();
    const postgres = connect(this.#target);
    const link = { isSilent: false, leads: false, cut: () => [node, postgres].forEach((socket) => socket.destroy()) };
    this.#links.add(link);
    for (const socket of [node, postgres]) {
      socket.on('error', () => {});
      socket.on('close', () => link.isSilent || [node, postgres].forEach((each) => each.end()));
    }
    node.on('data', (chunk) => {
      if (link.isSilent) return;
      link.leads ||= chunk.includes(APPEND);
      const cut = link.leads ? this.#nextCut : undefined;
      if (cut === undefined || !chunk.includes(COMMIT)) return postgres.write(chunk);
      this.#nextCut = undefined;
      link.isSilent = true;
      breakAtCommit(cut, chunk, node, postgres);
    });
    postgres.on('data', (chunk) => link.isSilent || node.write(chunk));
  }
}

function breakAtCommit({ moment, done }, chunk, node, postgres) {
  const cutOffNode = () => {
    node.destroy();
    if (moment !== 'unnoticed') postgres.end();
    done();
  };
  if (moment === 'after') {
    postgres.on('data', (answer) => answer.includes(COMMITTED) && cutOffNode());
    postgres.write(chunk);
  } else {
    postgres.write(chunk.subarray(0, chunk.indexOf(COMMIT)), cutOffNode);
  }
}
