import { once } from 'node:events';
import { WebSocket, WebSocketServer } from 'ws';
import { defer } from '../support/cleanup.js';

/** A network between a graphql-ws client and a venue that breaks at a chosen message. */
export class SocketProxy {
  /** What the client connects to. */
  url;
  #traps = [];
  #refusal;

  static async start(venue) {
    const proxy = new SocketProxy();
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    server.on('connection', (client) => proxy.#link(client, venue.url.replace('http', 'ws')));
    await once(server, 'listening');
    defer(() => {
      for (const client of server.clients) client.terminate();
      return new Promise((resolve) => server.close(resolve));
    });
    proxy.url = `ws://127.0.0.1:${server.address().port}/graphql`;
    return proxy;
  }

  /** Loses the next message that matches, in either direction, and its connection. Resolves with the message. */
  cutAt(pattern, beforeCut = () => {}) {
    return new Promise((resolve) => this.#traps.push({ pattern, beforeCut, resolve }));
  }

  /** Answers each later request that matches with an error, in the venue's place. Returns the list of those requests. */
  refuse(pattern, code) {
    this.#refusal = { pattern, code, requests: [] };
    return this.#refusal.requests;
  }

  #link(client, url) {
    const server = new WebSocket(url, client.protocol);
    const opened = new Promise((resolve) => server.on('open', resolve));
    let isCut = false;
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      from.on('error', () => {});
      from.on('ping', () => to.readyState === WebSocket.OPEN && to.ping());
      from.on('close', () => to.terminate());
      from.on('message', async (data) => {
        await opened;
        if (isCut) return;
        const message = data.toString();
        if (from === client && this.#refusal?.pattern.test(message)) {
          const payload = [{ message: 'Refused.', extensions: { code: this.#refusal.code } }];
          this.#refusal.requests.push(message);
          return client.send(JSON.stringify({ id: JSON.parse(message).id, type: 'error', payload }));
        }
        const index = this.#traps.findIndex(({ pattern }) => pattern.test(message));
        if (index === -1) return to.send(message);
        const [{ beforeCut, resolve }] = this.#traps.splice(index, 1);
        isCut = true;
        await beforeCut();
        from.terminate();
        resolve(message);
      });
    }
  }
}
