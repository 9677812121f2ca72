import { getIntrospectionQuery } from 'graphql';
import { API_LIMITS } from '../../../src/api/limits/limits.ts';
import { codesOf } from '../../support/clients.js';
import { startVenue } from '../../support/local-venue.js';
import { until } from '../../support/until.js';
import { order, times } from '../../support/venue.js';

const ME = '{ me { id } }';
const repeat = (count, write) => times(count, write).join(' ');
const nested = (levels) =>
  `{ me { member ${'{ clearingMember '.repeat(levels - 3)} { id } ${'}'.repeat(levels - 3)} } }`;
const rootFields = (count) => `{ ${repeat(count, (index) => `a${index}: streamCursor`)} }`;
const fields = (count) => `{ me { ${repeat(count - 1, (index) => `a${index}: id`)} } }`;

const TRANSPORTS = { HTTP: (client) => client, WebSocket: (client) => client.connect() };

describe('with the usual limits', () => {
  let venue;
  beforeAll(async () => {
    venue = await startVenue();
  });

  describe.each(Object.keys(TRANSPORTS))('over %s', (transport) => {
    const send = async (...request) => (await TRANSPORTS[transport](venue.as('alpha'))).send(...request);

    test.each([
      ['levels of nesting', nested, API_LIMITS.depth],
      ['root fields', rootFields, API_LIMITS.rootFields],
      ['fields', fields, API_LIMITS.documentFields],
      ['repeats', (count) => `{ ${repeat(count, () => 'user(id: "a") { id }')} }`, API_LIMITS.repeatsOfOneField],
    ])('a document may have as many %s as the limit, and no more', async (what, write, limit) => {
      expect(codesOf(await send(write(limit)))).toEqual([]);
      const reply = await send(write(limit + 1));
      expect([codesOf(reply), reply.errors[0].message]).toEqual([
        ['LIMIT_EXCEEDED'],
        expect.stringMatching(`${limit + 1} ${what}.* the most is ${limit}`),
      ]);
    });

    test('the cost of a page grows with its size, and a variable counts as the largest', async () => {
      const page = (first) =>
        `orders(first: ${first}) { nodes { fills { ${repeat(50, (index) => `a${index}: id`)} } } }`;
      expect(codesOf(await send(`{ ${page(100)} }`))).toEqual([]);
      expect(codesOf(await send(`{ ${page(1000)} }`))).toEqual(['LIMIT_EXCEEDED']);
      expect(codesOf(await send(`query ($n: Int) { ${page('$n')} }`, { n: 1000 }))).toEqual(['LIMIT_EXCEEDED']);
    });

    const doubling = repeat(40, (index) => `fragment F${index} on User { ...F${index + 1} ...F${index + 1} }`);
    test.each([
      ['fragments that double', `{ me { ...F0 } } ${doubling} fragment F40 on User { id }`, 'LIMIT_EXCEEDED'],
      ['a cycle of fragments', '{ me { ...F } } fragment F on User { id ...F }', 'GRAPHQL_VALIDATION_FAILED'],
      ['too many tokens', `{ orders(status: [${repeat(10_000, () => 'OPEN')}]) { __typename } }`, 'LIMIT_EXCEEDED'],
      ['bottomless nesting', `${'{ a '.repeat(3000)}${'}'.repeat(3000)}`, 'LIMIT_EXCEEDED'],
      ['bad syntax', '{ me {', 'GRAPHQL_PARSE_FAILED'],
      ['an unknown field', '{ secrets }', 'GRAPHQL_VALIDATION_FAILED'],
      ['two operations and no name', `query A ${ME} query B ${ME}`, 'BAD_REQUEST'],
    ])('a document with %s is refused', async (_, source, code) => {
      expect(codesOf(await send(source))).toEqual([code]);
    });

    test('introspection fits', async () => {
      const all = { specifiedByUrl: true, directiveIsRepeatable: true, inputValueDeprecation: true, oneOf: true };
      expect((await send(getIntrospectionQuery(all))).data.__schema.queryType.name).toBe('Query');
    });

    test('introspection that multiplies is refused', async () => {
      const inner = `fragment T on __Type { fields { ${repeat(30, (index) => `a${index}: name`)} } }`;
      const source = `{ __schema { ${repeat(25, (index) => `a${index}: types { ...T }`)} } } ${inner}`;
      expect((await send(source)).errors[0].message).toMatch('would hold more than 200000 values');
    });
  });

  test('a request that is too large is refused on either transport', async () => {
    const padded = (bytes) => ME + ' '.repeat(bytes);
    const socket = await venue.as('alpha').connect();
    for (const caller of [venue.as('alpha'), socket]) await caller.query(padded(API_LIMITS.bodyBytes - 200));
    await socket.send(padded(API_LIMITS.bodyBytes));
    expect((await socket.closed()).code).toBe(1009);

    // A small limit, so that the body has left before the server hangs up.
    const strict = await startVenue({ limits: { bodyBytes: 1000 } });
    const reply = await strict.as('alpha').send(padded(1000));
    expect([reply.status, codesOf(reply)]).toEqual([413, ['LIMIT_EXCEEDED']]);
  });

  test.each(['', '{', 'null', '[]', '{"query":1}', `{"query":"${ME}","variables":1}`])(
    'the body %j is a bad request',
    async (body) => {
      const reply = await venue.as('alpha').post(body);
      expect([reply.status, codesOf(reply)]).toEqual([400, ['BAD_REQUEST']]);
    },
  );

  test('a socket that breaks the protocol is closed', async () => {
    const socket = await venue.as('alpha').connect();
    socket.raw.send('nonsense');
    expect((await socket.closed()).code).toBe(4400);
  });

  test('text and numbers that no column holds are rejected, and cost their turn nothing', async () => {
    const bad = [
      [{ clientOrderId: 'a\0b' }, 'INVALID_INPUT'],
      [{ clientOrderId: '\udc00' }, 'INVALID_INPUT'],
      [{ account: 'A1', client: 'a\0b' }, 'INVALID_INPUT'],
      [{ requestId: '\ud800' }, 'INVALID_INPUT'],
      [{ instrument: 'a\0\n\ud800' }, 'NOT_FOUND'],
      [{ price: '9'.repeat(40) }, 'INVALID_PRICE'],
      [{ quantity: 2 ** 31 - 1 }, 'INVALID_QUANTITY'],
    ];
    const cases = bad.flatMap((each) => [each, [{}, undefined]]);
    const place = (terms) => () => venue.as('gamma').mutate('placeOrder', order('BUY', 1, '80', terms));
    const replies = await venue.inOneTurn(cases.map(([terms]) => place(terms)));

    expect(replies.map(({ rejection }) => rejection?.code)).toEqual(cases.map(([, code]) => code));
    const journal = await venue.operator.list('journal(user: "gamma")', 'input');
    expect(journal.map(({ input }) => JSON.parse(input))).toMatchObject(cases.map(([terms]) => terms));
    expect(await venue.metric('kontor_turn_failures_total')).toBe(0);
  });

  test('/healthz, /readyz and /metrics need no token, and name nobody', async () => {
    const COUNTERS = [
      'kontor_commands_total',
      'kontor_turn_seconds_count',
      'kontor_requests_total{transport="http"}',
      'kontor_refusals_total{code="GRAPHQL_PARSE_FAILED"}',
    ];
    const read = () => Promise.all(COUNTERS.map((name) => venue.metric(name)));
    await venue.as('alpha').send('{');
    await venue.place('alpha', 'BUY', 1, '1');
    const before = await read();
    await venue.as('alpha').send('{');
    await venue.place('alpha', 'BUY', 1, '1');

    expect(await read()).toEqual(before.map((count) => count + 1));
    expect(await venue.metric('kontor_leader')).toBe(1);
    for (const path of ['/healthz', '/readyz', '/metrics']) {
      const { status, text } = await venue.fetch(path);
      expect([status, text]).toEqual([200, expect.not.stringMatching(/alpha|JUL|placeOrder/i)]);
    }
  });
});

describe('with tight limits', () => {
  let venue;
  beforeAll(async () => {
    venue = await startVenue({
      limits: { socketsPerUser: 2, subscriptionsPerSocket: 2, unpagedRows: 1, cost: 3000, unreadBytes: 100_000 },
      sequencerLimits: { queuedInstructions: 3 },
    });
  });

  test('a user gets no more sockets until it closes one', async () => {
    const user = await venue.addUser('many', 'VIEWER', 'ALPHA');
    const [first] = [await user.connect(), await user.connect()];
    expect((await user.connect()).closure).toEqual({ code: 1008, reason: 'A user may have 2 sockets.' });
    expect((await venue.as('alpha').connect()).closure).toBeUndefined();
    first.terminate();
    await until(async () => (await user.connect()).closure === undefined);
  });

  test('a socket gets no more subscriptions until it ends one', async () => {
    const socket = await venue.as('beta').connect();
    const subscribe = () => socket.subscribe('trades { id }');
    const streams = [await subscribe(), await subscribe(), await subscribe()];
    expect(streams.map(codesOf)).toEqual([[], [], ['LIMIT_EXCEEDED']]);
    streams[0].stop();
    await venue.metricReaches('kontor_subscriptions', 1);
    expect(codesOf(await subscribe())).toEqual([]);
  });

  test('a full queue refuses, counts the instructions of a batch, and takes commands again', async () => {
    const input = order('BUY', 1, '5');
    const place = () => venue.as('bank').attempt('placeOrder', input);
    const submit = () => venue.as('bank').attempt('submitOrders', { instructions: times(2, () => ({ place: input })) });
    const hold = await venue.holdCommits();
    const accepted = [place()];
    await hold.reached();
    accepted.push(submit());
    await venue.metricReaches('kontor_queued_instructions', 2);
    expect(codesOf(await submit())).toEqual(['OVERLOADED']);
    accepted.push(place());
    await venue.metricReaches('kontor_queued_instructions', 3);
    expect(codesOf(await place())).toEqual(['OVERLOADED']);

    await hold.release();
    expect([...(await Promise.all(accepted)), await place()].flatMap(codesOf)).toEqual([]);
    expect(await venue.as('bank').list('orders')).toHaveLength(5);
  });

  test('a full queue still takes a cancel on disconnect', async () => {
    const trader = await venue.addUser('fleeting', 'TRADER', 'BETA');
    const socket = await trader.connect({ cancelOnDisconnect: true });
    await socket.must('placeOrder', order('BUY', 1, '5'));
    const hold = await venue.holdCommits();
    const filler = () => venue.place('bank', 'BUY', 1, '5');
    const fillers = [filler()];
    await hold.reached();
    fillers.push(...times(3, filler));
    await venue.metricReaches('kontor_queued_instructions', 3);
    socket.terminate();
    await venue.metricReaches('kontor_queued_instructions', 4);

    await Promise.all([hold.release(), ...fillers]);
    expect(await trader.list('orders(user: "fleeting")', 'cancelReason')).toEqual([{ cancelReason: 'DISCONNECT' }]);
  });

  test('lists without pages are refused when they turn out too long', async () => {
    const id = await venue.place('alpha', 'SELL', 40, '80');
    for (let count = 0; count < 40; count++) await venue.place('gamma', 'BUY', 1, '80');
    const fills = (width) => `{ order(id: ${id}) { fills { ${repeat(width, (index) => `a${index}: id`)} } } }`;
    const replies = [fills(50), fills(100), '{ positions(member: "ALPHA") { long } }', '{ positions { long } }'];
    const codes = await Promise.all(replies.map(async (source) => codesOf(await venue.operator.send(source))));
    expect(codes).toEqual([[], ['LIMIT_EXCEEDED'], [], ['LIMIT_EXCEEDED']]);
  });

  test('a socket that asks on without reading is closed', async () => {
    const socket = await venue.as('gamma').connect();
    socket.raw.pause();
    const large = `{ ${'x'.repeat(500_000)}: streamCursor }`;
    await Promise.all(
      times(
        60,
        (id) =>
          new Promise((sent) => {
            socket.raw.send(JSON.stringify({ id: `${id}`, type: 'subscribe', payload: { query: large } }), sent);
          }),
      ),
    );
    socket.raw.resume();
    expect(await socket.closed()).toEqual({ code: 1008, reason: expect.stringContaining('unread') });
  });
});

test('a user has one rate for both transports, which slows nobody else and recovers', async () => {
  const venue = await startVenue();
  await venue.restart({ limits: { requestsPerSecond: 2 } });
  const alpha = venue.as('alpha');
  const socket = await alpha.connect();
  const codes = (await Promise.all(times(20, () => socket.send(ME)))).map((reply) => codesOf(reply).join());
  expect([codes[0], codes[1], codes.at(-1)]).toEqual(['', '', 'RATE_LIMITED']);

  const refused = await until(async () => {
    await Promise.all(times(3, () => socket.send(ME)));
    const reply = await alpha.send(ME);
    return reply.errors && reply;
  });
  expect([refused.status, codesOf(refused)]).toEqual([429, ['RATE_LIMITED']]);
  expect(codesOf(await venue.as('beta').send(ME))).toEqual([]);
  await until(async () => (await alpha.send(ME)).status === 200);
});
