import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const WAITING = new WeakMap<Socket, Map<ServerResponse, (() => void)[]>>();

/** Calls back once a response has left, or never will. One that waits behind another does not hear its socket close. */
export function whenOver(response: ServerResponse, callback: () => void): void {
  const { socket } = response.req;
  if (socket.destroyed || response.destroyed) {
    callback();
    return;
  }
  const waiting = WAITING.get(socket) ?? watch(socket);
  const callbacks = waiting.get(response);
  if (callbacks) return void callbacks.push(callback);
  waiting.set(response, [callback]);
  response.once('close', () => end(socket, response));
}

function watch(socket: Socket): Map<ServerResponse, (() => void)[]> {
  const waiting = new Map<ServerResponse, (() => void)[]>();
  WAITING.set(socket, waiting);
  socket.once('close', () => waiting.forEach((_, response) => end(socket, response)));
  return waiting;
}

function end(socket: Socket, response: ServerResponse): void {
  const waiting = WAITING.get(socket);
  waiting?.get(response)?.forEach((callback) => callback());
  waiting?.delete(response);
}
