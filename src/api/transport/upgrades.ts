import { IncomingMessage } from 'node:http';

/**
 * A request that counts as an upgrade only if it asks for a WebSocket at /graphql. Any other offer, such as the `h2c`
 * of Java's client, is passed over and the request answered as usual (RFC 9110, 7.8). Node 20 has no option for this:
 * it takes every request whose `upgrade` is true away from the routes.
 */
export class RequestWithOffer extends IncomingMessage {
  // Declared only, because the constructor of IncomingMessage sets `upgrade` before any field exists.
  declare private offersUpgrade: boolean | null;

  get upgrade(): boolean {
    return this.offersUpgrade === true && (this.method === 'CONNECT' || asksForSocket(this));
  }

  set upgrade(isOffered: boolean | null) {
    this.offersUpgrade = isOffered;
  }
}

function asksForSocket({ method, url = '', headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket' && /^\/graphql\/?(\?|$)/.test(url);
}
