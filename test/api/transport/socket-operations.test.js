import { randomUUID } from 'node:crypto';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import { defer } from '../../support/cleanup.js';
import { startVenue } from '../../support/local-venue.js';
import { until } from '../../support/until.js';
import { order } from '../../support/venue.js';
import { complete, subscribe, Wire } from '../support/wire.js';

const PLACE = 'mutation ($input: PlaceOrderInput!) { placeOrder(input: $input) { order { id } } }';
const TRADES = 'subscription { trades { quantity } }';
const NOTICES = 'subscription { notices { __typename } }';

let venue;
beforeAll(async () => {
  venue = await startVenue();
});

async function trade(quantity) {
  await venue.place('beta', 'SELL', quantity, '80');
  await venue.place('gamma', 'BUY', quantity, '80');
}

const bid = (price) => ({ input: order('BUY', 1, price) });
const statusesAt = async (price) =>
  (await venue.as('alpha').list('orders', 'price status'))
    .filter((each) => each.price === price)
    .map(({ status }) => status);

describe('an error in one operation', () => {
  let wire;
  beforeAll(async () => {
    wire = await Wire.open(venue, 'alpha', { cancelOnDisconnect: true });
    wire.send(subscribe('order', PLACE, bid('1')));
    await wire.under('order', 2);
  });

  async function expectToEndAlone(message, code) {
    wire.received = [];
    wire.send(message);
    const [{ payload }] = await wire.under('bad', 1);
    await wire.settle();
    expect((payload.errors ?? payload)[0].extensions.code).toEqual(code);
    expect([wire.closedWith, await statusesAt('1')]).toEqual([undefined, ['OPEN']]);
  }

  test.each([
    [{ query: 'subscription { trades @skip(if: true) { id } }' }, 'GRAPHQL_VALIDATION_FAILED'],
    [{ query: 'subscription { ... @include(if: false) { trades { id } } }' }, 'GRAPHQL_VALIDATION_FAILED'],
    [
      { query: 'subscription { ...F } fragment F on Subscription { fills @skip(if: true) { id } }' },
      'GRAPHQL_VALIDATION_FAILED',
    ],
    [{ query: 'subscription ($no: Boolean = true) { trades @skip(if: $no) { id } }' }, 'GRAPHQL_VALIDATION_FAILED'],
    [{ query: 'subscription { __typename }' }, 'GRAPHQL_VALIDATION_FAILED'],
    [{ query: 'subscription { ...F } fragment F on Subscription { ...F }' }, 'GRAPHQL_VALIDATION_FAILED'],
    [{ query: 'subscription { trades(after: "x") { id } }' }, 'BAD_USER_INPUT'],
    [{ query: 'subscription { alerts { id } }' }, 'FORBIDDEN'],
    [{ query: 'fragment F on User { id }' }, 'GRAPHQL_VALIDATION_FAILED'],
    [{ query: '' }, 'GRAPHQL_PARSE_FAILED'],
    [{ query: PLACE, variables: { input: 1 } }, 'BAD_USER_INPUT'],
    [{ query: TRADES, operationName: 'Other' }, 'BAD_REQUEST'],
    [{ query: TRADES, operationName: 1 }, 'BAD_REQUEST'],
    [{ query: TRADES, variables: '{}' }, 'BAD_REQUEST'],
    [{ query: TRADES, variables: [] }, 'BAD_REQUEST'],
    [{ extensions: { persistedQuery: { version: 1 } } }, 'BAD_REQUEST'],
    [null, 'BAD_REQUEST'],
  ])('leaves the socket and its orders: %j', (payload, code) =>
    expectToEndAlone({ type: 'subscribe', id: 'bad', payload }, code),
  );

  test('leaves them when a variable is nested beyond the stack', () => {
    const message = JSON.stringify(subscribe('bad', PLACE, { input: 0 }));
    return expectToEndAlone(message.replace(':0', `:${'['.repeat(1e5)}${']'.repeat(1e5)}`), 'BAD_USER_INPUT');
  });

  test('leaves them when the server itself fails', async () => {
    const { documents } = venue.node.services;
    documents.prepare = () => {
      delete documents.prepare;
      throw new TypeError('A fault.');
    };
    await expectToEndAlone(subscribe('bad', TRADES), 'INTERNAL_SERVER_ERROR');
    wire.cut();
  });
});

test('large variables are refused while others fill the memory, and small orders go on', async () => {
  const wire = await Wire.open(venue, 'alpha');
  const unused = Array(340_000).fill([]);
  wire.send(subscribe('held', NOTICES, { unused }), subscribe('large', PLACE, { ...bid('7'), unused }));
  wire.send(subscribe('small', PLACE, bid('7')));
  const [{ payload }] = await wire.under('large', 1);
  await wire.under('small', 2);
  expect([payload[0].extensions.code, await statusesAt('7')]).toEqual(['RATE_LIMITED', ['OPEN']]);
  wire.send(complete('held'));
  await wire.settle();
  wire.send(subscribe('again', PLACE, { ...bid('7'), unused }));
  await wire.under('again', 2);
  expect(await statusesAt('7')).toHaveLength(2);
  wire.cut();
});

describe('an id that is used again after complete', () => {
  test.each([
    ['a stream that is running', true],
    ['a stream that is starting', false],
  ])('hears nothing of %s, and can be ended itself', async (_, waits) => {
    const wire = await Wire.open(venue, 'alpha');
    wire.send(subscribe('1', 'subscription { old: trades { id } }'));
    if (waits) await wire.settle();
    wire.send(complete('1'), subscribe('1', TRADES));
    await wire.settle();
    await venue.metricReaches('kontor_subscriptions', 1);
    await trade(1);
    await wire.under('1', 1);
    wire.send(complete('1'));
    await venue.metricReaches('kontor_subscriptions', 0);
    await trade(2);
    await wire.settle();
    expect(await wire.under('1')).toEqual([{ id: '1', type: 'next', payload: { data: { trades: { quantity: 1 } } } }]);
    expect(venue.node.services.sources.feed.isFollowed).toBe(false);
  });

  test('hears nothing of a query or a mutation, which takes effect all the same', async () => {
    const wire = await Wire.open(venue, 'alpha');
    const hold = await venue.holdCommits();
    wire.send(subscribe('1', PLACE, bid('2')), complete('1'), subscribe('1', NOTICES));
    await hold.reached();
    await wire.settle();
    await hold.release();
    await until(async () => (await statusesAt('2')).length === 1);
    await wire.settle();
    expect(await wire.under('1')).toEqual([]);

    wire.send(complete('1'), subscribe('1', '{ trades { nodes { id } } }'), complete('1'), subscribe('1', TRADES));
    await wire.settle();
    await trade(3);
    const last = await until(async () => (await wire.under('1')).find(({ payload }) => payload?.data.trades.quantity));
    expect(last.payload.data).toEqual({ trades: { quantity: 3 } });
    wire.cut();
  });

  test('closes the socket without complete, as the protocol demands', async () => {
    const wire = await Wire.open(venue, 'alpha');
    const id = 'longer than a close reason '.repeat(9);
    wire.send(subscribe(id, TRADES), subscribe(id, TRADES));
    expect(await until(() => wire.closedWith)).toBe(4409);
  });
});

describe('a stock client that sends an operation again after a cut', () => {
  /** It reconnects when told to. */
  async function connect() {
    const line = {};
    const client = createClient({
      url: venue.url.replace('http', 'ws'),
      webSocketImpl: WebSocket,
      connectionParams: { authorization: `Bearer ${venue.tokens.get('alpha')}` },
      lazy: false,
      retryWait: () => line.mended,
      onNonLazyError: () => {},
      on: { connected: (socket) => (line.socket = socket) },
    });
    defer(() => client.dispose());
    await until(() => line.socket);
    const ask = async (query, variables) => (await client.iterate({ query, variables }).next()).value;
    return {
      ask,
      settle: () => ask('{ products(first: 1) { nodes { id } } }'),
      follow(query) {
        const results = [];
        client.subscribe(
          { query },
          { next: (result) => results.push(result), error: (errors) => results.push({ errors }), complete: () => {} },
        );
        return results;
      },
      deafen: () => (line.socket.onmessage = null),
      async cutDuring(work) {
        let mend;
        line.mended = new Promise((resolve) => (mend = resolve));
        line.socket.terminate();
        await work?.();
        mend();
      },
    };
  }

  test.each([
    ['from the present', () => TRADES],
    ['after a cursor', (cursor) => `subscription { trades(after: "${cursor}") { quantity } }`],
  ])('gets each item of a stream %s once, and is warned of those that it may have had', async (_, queryOf) => {
    const client = await connect();
    const results = client.follow(queryOf(await venue.operator.get('streamCursor')));
    const receive = async (count) => {
      await until(() => results.length >= count);
      // The first trip brings the last ping, and the second follows its pong.
      await client.settle().then(client.settle);
    };
    await receive(0);
    await client.cutDuring(() => trade(1));
    await receive(1);
    await client.cutDuring(() => trade(2));
    await receive(2);
    client.deafen();
    await trade(3);
    await client.cutDuring(() => trade(4));
    await receive(4);
    expect(results.map(({ data, extensions }) => [data.trades.quantity, extensions?.possibleDuplicate])).toEqual([
      [1, undefined],
      [2, undefined],
      [3, true],
      [4, undefined],
    ]);
  });

  test('gets a new snapshot of depth', async () => {
    const client = await connect();
    const results = client.follow('subscription { depth(instrument: "JUL") { snapshot } }');
    await until(() => results.length === 1);
    await client.cutDuring();
    await until(() => results.length === 2);
    expect(results.map(({ data }) => data.depth.snapshot)).toEqual([true, true]);
  });

  test('has each field of a mutation without requestId carried out once, even over a restart', async () => {
    const client = await connect();
    const twice =
      'mutation ($input: PlaceOrderInput!) { a: placeOrder(input: $input) { order { id } } b: placeOrder(input: $input) { order { id } } }';
    client.deafen();
    const reply = client.ask(twice, bid('3'));
    await until(async () => (await statusesAt('3')).length === 2);
    await client.cutDuring(() => venue.restart({ port: Number(new URL(venue.url).port) }));
    const { a, b } = (await reply).data;
    expect([b.order.id - a.order.id, await statusesAt('3')]).toEqual([1, ['OPEN', 'OPEN']]);
  });

  test('is not confused with a script that has a fixed UUID and a socket for each order', async () => {
    const id = randomUUID();
    for (let run = 0; run < 3; run++) {
      const client = createClient({
        url: venue.url.replace('http', 'ws'),
        webSocketImpl: WebSocket,
        connectionParams: { authorization: `Bearer ${venue.tokens.get('alpha')}` },
        generateID: () => id,
      });
      const closed = new Promise((resolve) => client.on('closed', resolve));
      await new Promise((complete, error) =>
        client.subscribe({ query: PLACE, variables: bid('5') }, { next: () => {}, error, complete }),
      );
      await closed;
      await venue.operator.get('streamCursor');
    }
    expect(await statusesAt('5')).toHaveLength(3);
  });

  test('is not confused with one that makes its UUIDs from names', async () => {
    for (const wire of [await Wire.open(venue, 'alpha'), await Wire.open(venue, 'alpha')]) {
      const id = '2ed6657d-e927-568b-95e1-2665a8aea6a2';
      wire.send(subscribe(id, PLACE, bid('6')));
      await wire.under(id, 2);
    }
    expect(await statusesAt('6')).toHaveLength(2);
  });

  test('is not confused with one that counts its ids, or uses a UUID twice on one socket', async () => {
    const [first, second] = [await Wire.open(venue, 'alpha'), await Wire.open(venue, 'alpha')];
    const uuid = randomUUID();
    for (const [wire, id, count] of [
      [first, '1', 2],
      [second, '1', 2],
      [first, uuid, 2],
      [first, uuid, 4],
    ]) {
      wire.send(subscribe(id, PLACE, bid('4')));
      await wire.under(id, count);
    }
    expect(await statusesAt('4')).toHaveLength(4);
  });
});
