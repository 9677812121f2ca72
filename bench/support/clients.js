// The client shares the machine with the server, so it does as little as the protocols allow.
// A transport's `connect` returns `send(query, variables)`, which gives the reply's one field, and `close`.
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { WebSocket } from 'ws';

/** A graphql-ws socket that the server has let in, and the connection beneath it. */
export async function openSocket({ url, token }) {
  const socket = new WebSocket(url.replace('http', 'ws'), 'graphql-transport-ws');
  const [[{ socket: transport }]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')]);
  socket.send(JSON.stringify({ type: 'connection_init', payload: { authorization: `Bearer ${token}` } }));
  await once(socket, 'message');
  return { socket, transport };
}

export const webSocket = {
  keepsOrder: true,
  async connect(server) {
    const { socket, transport } = await openSocket(server);
    const waiting = new Map();
    const failAll = (cause) => waiting.forEach((settle) => settle({ errors: [`The socket closed: ${cause}`] }));
    socket.on('error', failAll).on('close', failAll);
    socket.on('message', (data) => {
      const { id, type, payload } = JSON.parse(data);
      waiting.get(id)?.(type === 'next' ? payload : { errors: payload });
      waiting.delete(id);
    });

    let count = 0;
    function send(query, variables) {
      const id = String(++count);
      // The requests of one tick leave in one write.
      if (transport.writableCorked === 0) {
        transport.cork();
        process.nextTick(() => transport.uncork());
      }
      socket.send(JSON.stringify({ id, type: 'subscribe', payload: { query, variables } }));
      return new Promise((resolve) => waiting.set(id, resolve)).then(fieldOf);
    }
    return { send, close: () => socket.terminate() };
  },
};

export const http = {
  keepsOrder: false,
  connect({ url, token }) {
    const agent = new Agent({ keepAlive: true });
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
    async function send(query, variables) {
      const sent = request(url, { method: 'POST', agent, headers }).end(JSON.stringify({ query, variables }));
      const [response] = await once(sent, 'response');
      return fieldOf(await json(response));
    }
    return { send, close: () => agent.destroy() };
  },
};

function fieldOf({ data, errors }) {
  if (errors || !data) throw new Error(`A request failed: ${JSON.stringify(errors)}`);
  return Object.values(data)[0];
}
