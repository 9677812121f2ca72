import { buildSchema, graphql } from 'graphql';
import { Budget, distinctErrors } from '../../../src/api/limits/budget.ts';
import { API_LIMITS } from '../../../src/api/limits/limits.ts';
import { meterFields } from '../../../src/api/limits/meter.ts';
import { ReplyMemory } from '../../../src/api/limits/reply-memory.ts';
import { codesOf } from '../../support/clients.js';
import { startVenue } from '../../support/local-venue.js';
import { until } from '../../support/until.js';
import { order, times } from '../../support/venue.js';

const LIMITS = { replyBytes: 1_000_000, replyBytesPerUser: 3_000_000 };
const aliases = (count, field) => times(count, (index) => `a${index}: ${field}`).join(' ');
const long = (length) => 'x'.repeat(length);
const TRANSPORTS = { HTTP: (client) => client, WebSocket: (client) => client.connect() };

let venue;
let memory;
/** An order with 100 fills, which no estimate expects. */
let filled;
beforeAll(async () => {
  venue = await startVenue({ limits: LIMITS });
  memory = venue.node.services.replyMemory;
  filled = await venue.place('alpha', 'SELL', 100, '80');
  await venue.placeAll(
    'gamma',
    times(100, () => order('BUY', 1, '80')),
  );
});
afterEach(() => until(() => memory.total === 0));

const offer = () =>
  venue.placeAll(
    'beta',
    times(100, () => order('SELL', 1, '80')),
  );

describe.each(Object.keys(TRANSPORTS))('over %s', (transport) => {
  const connect = (user) => TRANSPORTS[transport](venue.as(user));
  const send = async (...request) => (await TRANSPORTS[transport](venue.operator)).send(...request);

  test.each([
    ['long aliases in a page', `{ orders { nodes { ${long(20_000)}: id } } }`],
    [
      'fragments that multiply an alias',
      `{ ${aliases(50, 'me { ...F }')} } fragment F on User { ${long(30_000)}: id }`,
    ],
    ['long aliases in introspection', `{ __schema { types { fields { ${long(2000)}: name } } } }`],
    ['repeated descriptions', `{ __schema { types { fields { ${aliases(50, 'description')} } } } }`],
    ['a type that a variable names', `query ($n: String!) { __type(name: $n) { fields { ${long(20_000)}: name } } }`],
  ])('a document with %s is refused before it runs', async (_, source) => {
    const reply = await send(source, { n: 'Mutation' });
    expect([reply.data, codesOf(reply)]).toEqual([undefined, ['LIMIT_EXCEEDED']]);
  });

  test.each([
    ['a list that is longer than expected', () => `{ order(id: ${filled}) { fills { ${long(20_000)}: id } } }`],
    ['__typename in such a list', () => `{ order(id: ${filled}) { fills { ${long(20_000)}: __typename } } }`],
    ['a stored text, repeated', () => `{ journal(user: "gamma") { nodes { ${aliases(200, 'input')} } } }`],
  ])('a reply with %s is stopped, with one error', async (_, write) => {
    const reply = await send(write());
    expect(codesOf(reply)).toEqual(['LIMIT_EXCEEDED']);
    expect(JSON.stringify(reply).length).toBeLessThan(LIMITS.replyBytes);
  });

  test('journal pages count by what they load, however little of it they show', async () => {
    const reply = await send(`{ ${aliases(50, 'journal(first: 20) { nodes { position } }')} }`);
    expect(codesOf(reply)).toEqual(['LIMIT_EXCEEDED']);
  });

  test('a reply just within the limit is answered', async () => {
    expect((await send(`{ order(id: ${filled}) { fills { ${long(9000)}: id } } }`)).data.order.fills).toHaveLength(100);
  });

  test('a mutation that is sure to ask for too much is not carried out', async () => {
    const before = await venue.operator.get('streamCursor');
    const input = { instructions: [{ place: order('BUY', 1, '1') }] };
    const reply = await (
      await connect('alpha')
    ).attempt('submitOrders', input, `results { ${long(2000)}: __typename }`);
    expect([codesOf(reply), await venue.operator.get('streamCursor')]).toEqual([['LIMIT_EXCEEDED'], before]);
  });

  test('a mutation whose reply turns out too long says that it was carried out, and a retry gets the reply', async () => {
    await offer();
    const trader = await connect('alpha');
    const input = order('BUY', 100, '80', { requestId: transport });
    const { errors } = await trader.attempt('placeOrder', input, `order { fills { ${long(20_000)}: id } }`);
    expect(errors).toMatchObject([
      { message: expect.stringContaining('were carried out'), extensions: { code: 'OUTCOME_UNKNOWN' } },
    ]);
    expect(await trader.must('placeOrder', input, 'order { status }')).toEqual({ order: { status: 'FILLED' } });
  });

  test("while a user's memory is taken, only its large replies are refused", async () => {
    const large = `{ ${long(20_000)}: streamCursor }`;
    const [alpha, beta] = [await connect('alpha'), await connect('beta')];
    memory.take('alpha', LIMITS.replyBytesPerUser);
    const replies = [
      await alpha.send(large),
      await alpha.send('{ __schema { types { name description } } }'),
      await alpha.attempt('placeOrder', order('BUY', 1, '1')),
      await beta.send(large),
    ];
    memory.giveBack('alpha', LIMITS.replyBytesPerUser);
    expect(replies.map(codesOf)).toEqual([['RATE_LIMITED'], ['RATE_LIMITED'], [], []]);
  });
});

test('the replies to a batch share one limit', async () => {
  const query = `{ order(id: ${filled}) { fills { ${long(6000)}: id } } }`;
  const headers = { authorization: venue.operator.authorization };
  const response = await fetch(venue.url, { method: 'POST', headers, body: JSON.stringify([{ query }, { query }]) });
  expect((await response.json()).map(codesOf)).toEqual([[], ['LIMIT_EXCEEDED']]);
});

test('an item of a stream is bounded as a reply is', async () => {
  await offer();
  const stream = await (
    await venue.as('alpha').connect()
  ).subscribe(`orderChanges { order { fills { ${long(20_000)}: id } } }`);
  await venue.place('alpha', 'BUY', 100, '80');
  expect((await stream.failure()).extensions.code).toBe('LIMIT_EXCEEDED');
  stream.stop();
});

test('a subscriber with no memory left is told to resume, and those who share its replies go on', async () => {
  const subscribe = async (user) => (await venue.as(user).connect()).subscribe(`trades { ${long(20_000)}: price }`);
  const [first, other, second] = [await subscribe('alpha'), await subscribe('beta'), await subscribe('alpha')];
  memory.take('alpha', LIMITS.replyBytesPerUser);
  await venue.trade('beta', 'gamma', 1, '80');
  const failures = [await first.failure(), await second.failure()];
  memory.giveBack('alpha', LIMITS.replyBytesPerUser);
  expect(failures.map(({ extensions }) => extensions.code)).toEqual(['SLOW_SUBSCRIBER', 'SLOW_SUBSCRIBER']);
  expect(await other.take(1)).toEqual([{ [long(20_000)]: '80' }]);
});

test('a document may not have endless lines', async () => {
  expect(codesOf(await venue.operator.send(`${'#\n'.repeat(20_000)}{ me { id } }`))).toEqual(['LIMIT_EXCEEDED']);
});

describe.each([
  ['at once', () => JSON.parse('')],
  ['later', () => Promise.reject(new Error('Broken.'))],
])('when every row fails %s', (_, text) => {
  const schema = buildSchema('type Query { rows: [Row] } type Row { text: String }');
  meterFields(schema);
  async function errorsOf(source) {
    const limits = { ...API_LIMITS, ...LIMITS };
    const contextValue = { budget: new Budget(limits, new ReplyMemory(limits), 'alpha') };
    const { errors } = await graphql({
      schema,
      source,
      contextValue,
      rootValue: { rows: times(500, () => ({ text })) },
    });
    return distinctErrors(errors);
  }

  test('the number of errors is bounded', async () => {
    expect(await errorsOf('{ rows { text } }')).toHaveLength(API_LIMITS.fieldErrors);
  });

  test('paths that repeat a long alias count against the limit', async () => {
    const errors = await errorsOf(`{ ${long(200_000)}: rows { text } }`);
    expect(errors.map(({ extensions }) => extensions.code)).toEqual([
      undefined,
      undefined,
      undefined,
      'LIMIT_EXCEEDED',
    ]);
  });
});
