import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { defer } from './cleanup.js';
import { until } from './until.js';

/** The error codes of a reply. */
export const codesOf = ({ errors = [] }) => errors.map(({ extensions }) => extensions.code);

/** What both transports offer on top of `send`, which returns `{ data, errors }`. */
class Caller {
  /** The data of a reply that must have no errors. */
  async query(source, variables) {
    const { data, errors } = await this.send(source, variables);
    if (errors) throw new Error(`${source} failed: ${JSON.stringify(errors)}`);
    return data;
  }

  /** The value of one root field, given with its arguments and selection. */
  async get(field) {
    return Object.values(await this.query(`{ ${field} }`))[0];
  }

  /** The nodes of a list's first page. */
  async list(field, selection = 'id') {
    return (await this.get(`${field} { nodes { ${selection} } }`)).nodes;
  }

  /** The nodes of a list, page by page to its end. */
  async pages(name, args, selection = 'id') {
    const page = `nodes { ${selection} } pageInfo { hasNextPage endCursor }`;
    const source = `query ($after: String) { list: ${name}(${args}, after: $after) { ${page} } }`;
    const pages = [];
    for (let info = { hasNextPage: true }; info.hasNextPage;) {
      const { list } = await this.query(source, { after: info.endCursor });
      pages.push(list.nodes);
      info = list.pageInfo;
    }
    return pages;
  }

  /** The whole reply to a mutation. */
  attempt(name, input, selection) {
    return this.send(mutationSource(name, selection), { input });
  }

  /** The payload of a mutation, which may be a rejection. */
  async mutate(name, input, selection) {
    return (await this.query(mutationSource(name, selection), { input }))[name];
  }

  /** The payload of a mutation that must be accepted. */
  async must(name, input, selection) {
    const { rejection, ...payload } = await this.mutate(name, input, selection);
    if (rejection) throw new Error(`${name} was rejected: ${JSON.stringify(rejection)}`);
    return payload;
  }
}

function mutationSource(name, selection = '') {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input!`;
  return `mutation ($input: ${type}) { ${name}(input: $input) { ${selection} rejection { code message } } }`;
}

/** A user over HTTP. It reads `server.url` for each request, so it outlives a restart. */
export class Client extends Caller {
  constructor(server, token) {
    super();
    this.server = server;
    this.authorization = token === undefined ? undefined : `Bearer ${token}`;
  }

  send(query, variables) {
    return this.post(JSON.stringify({ query, variables }));
  }

  async post(body) {
    const { authorization } = this;
    const headers = { 'content-type': 'application/json', ...(authorization && { authorization }) };
    const response = await fetch(this.server.url, { method: 'POST', headers, body });
    return { status: response.status, ...(await response.json()) };
  }

  /** Resolves once the server has let the socket in or closed it. */
  async connect(parameters) {
    const socket = new Socket(this.server.url, { authorization: this.authorization, ...parameters });
    defer(() => socket.terminate());
    await socket.settled;
    return socket;
  }
}

/** A user over graphql-ws. It never reconnects: once it is closed, calls fail with the code SOCKET_CLOSED. */
class Socket extends Caller {
  /** The WebSocket itself. */
  raw;
  /** `{ code, reason }`, once it is closed. */
  closure;
  #client;

  constructor(url, connectionParams) {
    super();
    this.#client = createClient({
      url: url.replace('http', 'ws'),
      webSocketImpl: WebSocket,
      connectionParams,
      lazy: false,
      retryAttempts: 0,
      onNonLazyError: () => {},
    });
    this.settled = new Promise((resolve) => {
      this.#client.on('opened', (raw) => (this.raw = raw));
      this.#client.on('connected', resolve);
      this.#client.on('closed', ({ code, reason }) => resolve((this.closure ??= { code, reason })));
    });
  }

  closed() {
    return until(() => this.closure);
  }

  terminate() {
    this.raw?.terminate();
  }

  send(query, variables) {
    return new Promise((resolve) => this.#start(query, variables, resolve));
  }

  /** Resolves once the server has dealt with the request, which a trip to the database behind it proves. */
  async subscribe(field, variables, declarations = '') {
    const stream = new Stream();
    stream.stop = this.#start(`subscription ${declarations} { ${field} }`, variables, (result) => stream.add(result));
    await this.send('{ products(first: 1) { nodes { id } } }');
    return stream;
  }

  #start(query, variables, next) {
    const error = (errors) =>
      next({ errors: Array.isArray(errors) ? errors : [{ extensions: { code: 'SOCKET_CLOSED' } }] });
    if (this.closure) return error(this.closure);
    return this.#client.subscribe({ query, variables }, { next, error, complete: () => {} });
  }
}

/** What a subscription has delivered so far. */
class Stream {
  items = [];
  errors = [];

  add({ data, errors = [] }) {
    if (data) this.items.push(Object.values(data)[0]);
    this.errors.push(...errors);
  }

  /** All items, once there are `count` or more. */
  async take(count) {
    await until(
      () => this.items.length >= count || this.errors.length > 0,
      () => `${this.items.length} of ${count} items`,
    );
    if (this.items.length < count) throw new Error(`The stream failed: ${JSON.stringify(this.errors)}`);
    return [...this.items];
  }

  /** The error that ends it. */
  failure() {
    return until(() => this.errors[0]);
  }
}
