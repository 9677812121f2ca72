import { createHash } from 'node:crypto';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { BatchHttpLink } from '@apollo/client/link/batch-http';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { Client, fetchExchange } from '@urql/core';
import { persistedExchange } from '@urql/exchange-persisted';
import { apiError } from '../../../src/api/errors.ts';
import { API_LIMITS } from '../../../src/api/limits/limits.ts';
import { readSettings } from '../../../src/cli/settings.ts';
import { defer } from '../../support/cleanup.js';
import { codesOf } from '../../support/clients.js';
import { startVenue } from '../../support/local-venue.js';
import { order, times } from '../../support/venue.js';

const DASHBOARD = 'http://localhost:5173';
const ME = JSON.stringify({ query: '{ me { id } }' });
const ALPHA = { data: { me: { id: 'alpha' } } };
const PLACE = 'mutation ($input: PlaceOrderInput!) { placeOrder(input: $input) { order { id clientOrderId } } }';
const sha256 = (source) => createHash('sha256').update(source).digest('hex');

let venue;
let authorization;
beforeAll(async () => {
  venue = await startVenue({ allowedOrigins: [DASHBOARD] });
  ({ authorization } = venue.as('alpha'));
});

/** By node:http, which sends what `fetch` forbids. A body that is a list goes in chunks. */
function call({ path = '/graphql', method = 'POST', headers, body = method === 'POST' ? ME : undefined, agent }) {
  const all = Object.entries({ authorization, 'content-type': 'application/json', ...headers });
  const options = { method, agent, headers: Object.fromEntries(all.filter(([, value]) => value !== undefined)) };
  return new Promise((resolve, reject) => {
    const sent = request(new URL(path, venue.url), options, async (response) => {
      const [{ statusCode: status, headers }, content] = [response, await text(response)];
      resolve({ status, headers, content, json: () => JSON.parse(content), isReused: sent.reusedSocket });
    }).on('error', reject);
    const write = () =>
      Array.isArray(body) ? (body.forEach((chunk) => sent.write(chunk)), sent.end()) : sent.end(body);
    if (headers?.expect) sent.on('continue', write);
    else write();
  });
}

describe.each(['h2c', 'TLS/1.2'])('a request that offers an upgrade to %s', (upgrade) => {
  const offer = { connection: 'Upgrade, HTTP2-Settings', upgrade, 'http2-settings': 'AAMAAABk' };

  test('is answered on every route, with every kind of body, on one connection', async () => {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    defer(() => agent.destroy());
    const replies = [];
    for (const each of [
      {},
      { body: [ME.slice(0, 5), ME.slice(5)] },
      { body: ME + ' '.repeat(300_000) },
      { headers: { expect: '100-continue' } },
      { method: 'GET', path: '/readyz' },
      { method: 'GET', path: '/exports/auctions.csv?from=2027-06-01&to=2027-06-01' },
      { method: 'GET', path: '/healthz', headers: { upgrade: 'websocket' } },
    ]) {
      replies.push(await call({ ...each, agent, headers: { ...offer, ...each.headers } }));
    }
    expect(replies.map(({ status, isReused }) => [status, isReused])).toEqual(times(7, (index) => [200, index > 0]));
    expect(replies.slice(0, 4).map(({ json }) => json())).toEqual(times(4, () => ALPHA));
  });
});

const withMe = (rest) => JSON.stringify({ query: '{ me { id } }', ...rest });

test.each([
  ['a character set', { headers: { 'content-type': 'Application/JSON;charset=UTF-8' } }],
  ['the default type of fetch', { headers: { 'content-type': 'text/plain;charset=UTF-8' } }],
  ['the default type of curl', { headers: { 'content-type': 'application/x-www-form-urlencoded' } }],
  ['a bare document', { headers: { 'content-type': 'application/graphql' }, body: '{ me { id } }' }],
  ['a byte order mark', { body: `\ufeff${ME}` }],
  ['gzip', { headers: { 'content-encoding': 'gzip' }, body: gzipSync(ME) }],
  ['deflate', { headers: { 'content-encoding': 'deflate' }, body: deflateSync(ME) }],
  ['Brotli', { headers: { 'content-encoding': 'br' }, body: brotliCompressSync(ME) }],
  ['no wish for JSON', { headers: { accept: 'text/html' } }],
  ['nulls', { body: withMe({ variables: null, operationName: null, extensions: null }) }],
  ['empty texts', { body: withMe({ variables: '', operationName: '' }) }],
  ['variables as text', { body: withMe({ variables: '{}' }) }],
  ['a slash at the end', { path: '/graphql/' }],
  ['empty parameters', { method: 'GET', path: '/graphql?query={me{id}}&variables=null&operationName=&extensions=' }],
])('a request with %s is answered', async (_, how) => {
  const { status, json } = await call(how);
  expect([status, json()]).toEqual([200, ALPHA]);
});

test('HEAD is answered as GET', async () => {
  expect(await call({ method: 'HEAD', path: '/graphql?query={me{id}}' })).toMatchObject({ status: 200, content: '' });
});

test('text is read in the character set that it names, and never guessed', async () => {
  const variables = { input: order('BUY', 1, '1', { clientOrderId: 'Müller' }) };
  const body = Buffer.from(JSON.stringify({ query: PLACE, variables }), 'latin1');
  expect((await call({ body })).status).toBe(400);
  const { json } = await call({ body, headers: { 'content-type': 'application/json; charset=ISO-8859-1' } });
  expect(json().data.placeOrder.order.clientOrderId).toBe('Müller');
});

test('a compressed body must be sound, and within the limit once unpacked', async () => {
  const headers = { 'content-encoding': 'gzip' };
  expect((await call({ headers, body: gzipSync(ME + ' '.repeat(API_LIMITS.bodyBytes)) })).status).toBe(413);
  expect((await call({ headers, body: ME })).json().errors[0].message).toBe('The body is not valid gzip.');
});

describe('stock links', () => {
  /** Notes what goes over the line. */
  function line() {
    const sent = [];
    const record = (url, options) => {
      sent.push({ method: options.method, text: options.body ?? decodeURIComponent(url) });
      return fetch(url, options);
    };
    return { sent, options: { uri: venue.url, headers: { authorization }, fetch: record } };
  }
  const apollo = (link) => new ApolloClient({ link, cache: new InMemoryCache() });
  const ask = async (client, source) => (await client.query({ query: gql(source), fetchPolicy: 'no-cache' })).data;

  test.each([false, true])("Apollo's persisted queries send their text once (GET: %s)", async (byGet) => {
    const { sent, options } = line();
    const link = new PersistedQueryLink({ sha256, useGETForHashedQueries: byGet }).concat(new HttpLink(options));
    const client = apollo(link);
    for (let count = 0; count < 2; count++) {
      expect(await ask(client, `query Get${byGet} { me { id } }`)).toMatchObject(ALPHA.data);
    }
    expect(sent.map(({ text }) => text.includes('me {'))).toEqual([false, true, false]);
  });

  test("urql's persisted queries send their text once", async () => {
    const { sent, options } = line();
    const exchanges = [persistedExchange({ generateHash: async (source) => sha256(source) }), fetchExchange];
    const client = new Client({ url: venue.url, exchanges, fetch: options.fetch, fetchOptions: options });
    for (let count = 0; count < 2; count++) {
      expect((await client.query('query Urql { me { id } }', {})).data).toEqual(ALPHA.data);
    }
    expect(sent.map(({ text }) => /me.\{/.test(text))).toEqual([false, true, false]);
  });

  test("Apollo's batches keep their order, and a bad operation costs the others nothing", async () => {
    const { sent, options } = line();
    const client = apollo(new PersistedQueryLink({ sha256 }).concat(new BatchHttpLink(options)));
    const place = () => client.mutate({ mutation: gql(PLACE), variables: { input: order('BUY', 1, '1') } });
    const [first, bad, ...rest] = await Promise.allSettled([place(), ask(client, '{ secrets }'), place(), place()]);
    expect(codesOf(bad.reason)).toEqual(['GRAPHQL_VALIDATION_FAILED']);
    const ids = [first, ...rest].map(({ value }) => Number(value.data.placeOrder.order.id));
    expect(ids).toEqual(times(3, (index) => ids[0] + index));
    expect(sent.map(({ text }) => JSON.parse(text).length)).toEqual([4, 4]);
  });

  test('a false hash plants nothing, and a persisted mutation needs POST', async () => {
    const extensions = (source) => ({ persistedQuery: { version: 1, sha256Hash: sha256(source) } });
    await call({ body: JSON.stringify({ query: PLACE, extensions: extensions('{ other }') }) });
    const get = (source) => call({ method: 'GET', path: `/graphql?extensions=${JSON.stringify(extensions(source))}` });
    expect(codesOf((await get('{ other }')).json())).toEqual(['PERSISTED_QUERY_NOT_FOUND']);
    expect((await get(PLACE)).status).toBe(405);
  });

  test('a batch may have as many operations as the limit, and no more', async () => {
    const batch = async (count) => (await call({ body: `[${times(count, () => ME)}]` })).json();
    expect(await batch(API_LIMITS.operationsPerBatch)).toEqual(times(API_LIMITS.operationsPerBatch, () => ALPHA));
    expect(codesOf(await batch(API_LIMITS.operationsPerBatch + 1))).toEqual(['LIMIT_EXCEEDED']);
  });
});

describe('other origins', () => {
  const readerOf = ({ status, headers }) => [status, headers['access-control-allow-origin'], headers.vary];

  test.each(['/graphql', '/exports/trades.csv'])('a preflight of %s needs no token', async (path) => {
    const wanted = 'authorization,apollographql-client-name';
    const headers = { authorization: undefined, 'access-control-request-headers': wanted };
    const from = (origin) => call({ path, method: 'OPTIONS', headers: { ...headers, origin } });
    expect((await from(DASHBOARD)).headers).toMatchObject({
      'access-control-allow-origin': DASHBOARD,
      'access-control-allow-headers': wanted,
    });
    expect((await from('http://localhost:5174')).headers).not.toHaveProperty('access-control-allow-origin');
  });

  test.each([
    [200, {}],
    [200, { method: 'GET', path: '/exports/auctions.csv?from=2027-06-01&to=2027-06-01' }],
    [400, { body: '{' }],
    [401, { headers: { authorization: undefined } }],
    [404, { method: 'GET', path: '/exports/none' }],
    [413, { headers: { 'content-encoding': 'gzip' }, body: gzipSync(' '.repeat(2 ** 21)) }],
  ])('an allowed one can read a reply with status %i', async (status, how) => {
    const reply = await call({ ...how, headers: { ...how.headers, origin: DASHBOARD } });
    expect(readerOf(reply)).toEqual([status, DASHBOARD, 'Origin']);
    expect(reply.headers['access-control-expose-headers']).toMatch('Content-Disposition, Retry-After');
  });

  test.each([
    [429, () => [venue.node.services.rateLimiter, 'admit', () => apiError('RATE_LIMITED', 'Too fast.')]],
    [503, () => [venue.node.services.sources.sequencer, 'isInformed', false]],
  ])('an allowed one can read a refusal with status %i', async (status, cause) => {
    const [part, name, value] = cause();
    Object.defineProperty(part, name, { value, configurable: true });
    const reply = await call({ headers: { origin: DASHBOARD } }).finally(() => delete part[name]);
    expect(readerOf(reply)).toEqual([status, DASHBOARD, 'Origin']);
  });

  test.each(['/guests', '/metrics'])('none can read %s', async (path) => {
    expect(readerOf(await call({ path, method: 'GET', headers: { origin: DASHBOARD } }))[1]).toBeUndefined();
  });

  const read = (origins) =>
    readSettings({ host: 'localhost', port: '0', data: '.' }, { KONTOR_ALLOWED_ORIGINS: origins })
      .KONTOR_ALLOWED_ORIGINS;

  test('the setting is read as browsers write an origin', () => {
    expect(read('HTTPS://Desk.example:443/, http://[::1]:80,')).toEqual(['https://desk.example', 'http://[::1]']);
  });

  test.each(['desk.example', 'localhost:5173', 'https://a.example/app', 'https://*.example', 'null'])(
    'the setting %s is refused',
    (origins) => expect(() => read(origins)).toThrow(/^KONTOR_ALLOWED_ORIGINS must list origins.*\.$/),
  );
});

test('each operation of a batch counts against the rate', async () => {
  await venue.restart({ limits: { requestsPerSecond: 2 } });
  const replies = (await call({ body: `[${times(50, () => ME)}]` })).json();
  expect(replies.slice(0, 2)).toEqual([ALPHA, ALPHA]);
  expect(replies.flatMap(codesOf)).toContain('RATE_LIMITED');
});
