import { once } from 'node:events';
import { WebSocket } from 'ws';
import { defer } from '../../support/cleanup.js';
import { until } from '../../support/until.js';

/** A socket that speaks the protocol by hand, and so can say what the client of graphql-ws never would. */
export class Wire {
  received = [];
  closedWith;
  #socket;
  #barriers = 0;

  static async open(venue, user, parameters) {
    const wire = new Wire();
    const socket = (wire.#socket = new WebSocket(venue.url.replace('http', 'ws'), 'graphql-transport-ws'));
    defer(() => socket.terminate());
    socket.on('message', (data) => wire.received.push(JSON.parse(data)));
    socket.on('close', (code) => (wire.closedWith = code));
    await once(socket, 'open');
    wire.send({
      type: 'connection_init',
      payload: { authorization: `Bearer ${venue.tokens.get(user)}`, ...parameters },
    });
    await once(socket, 'message');
    return wire;
  }

  send(...messages) {
    for (const message of messages) this.#socket.send(typeof message === 'string' ? message : JSON.stringify(message));
  }

  /** The messages under an id, once there are `count` or more. */
  under(id, count = 0) {
    const read = () => this.received.filter((message) => message.id === id);
    return until(() => read().length >= count && read());
  }

  /** A trip to the database behind all that was sent. */
  async settle() {
    const id = `barrier ${this.#barriers++}`;
    this.send(subscribe(id, '{ products(first: 1) { nodes { id } } }'));
    await this.under(id, 2);
  }

  cut() {
    this.#socket.terminate();
  }
}

export const subscribe = (id, query, variables) => ({ type: 'subscribe', id, payload: { query, variables } });
export const complete = (id) => ({ type: 'complete', id });
