import { codesOf } from '../../support/clients.js';
import { startVenue } from '../../support/local-venue.js';
import { until } from '../../support/until.js';
import { order, times } from '../../support/venue.js';

const DEPTH = 'cursor snapshot changes { side price quantity }';
const levelsOf = ({ changes }) => changes.map(({ side, quantity, price }) => `${side} ${quantity}@${price}`).join();

describe('after a day of trading', () => {
  const STREAMS = [
    {
      name: 'fills',
      selection: 'cursor side quantity price',
      show: ({ side, quantity, price }) => `${side} ${quantity}@${price}`,
      expected: ['BUY 1@80', 'BUY 2@81', 'SELL 4@70'],
    },
    {
      name: 'orderChanges',
      filter: 'instrument: "JUL"',
      selection: 'cursor at kind order { openQuantity fills { quantity } }',
      show: ({ kind, order: { openQuantity, fills } }) => `${kind} ${openQuantity} open, ${fills.length} fills`,
      expected: [
        'ENTERED 5 open, 0 fills',
        'EXECUTED 4 open, 1 fills',
        'EXECUTED 2 open, 2 fills',
        'MODIFIED 1 open, 2 fills',
        'EXPIRED 0 open, 2 fills',
      ],
    },
    {
      name: 'trades',
      filter: 'instrument: "JUL"',
      selection: 'cursor quantity price',
      show: ({ quantity, price }) => `${quantity}@${price}`,
      expected: ['1@80', '2@81'],
    },
    {
      name: 'depth',
      filter: 'instrument: "JUL"',
      selection: DEPTH,
      show: (update) => levelsOf(update).split(',').sort().join(),
      expected: ['SELL 1@80,SELL 2@81', 'BUY 2@81,SELL 0@80,SELL 0@81', 'BUY 1@81', 'BUY 0@81'],
    },
    {
      name: 'phaseChanges',
      filter: 'instrument: "JUL"',
      selection: 'cursor at phase',
      show: ({ at, phase }) => `${at.slice(11, 16)} ${phase}`,
      expected: ['16:00 POST_TRADING', '16:30 CLOSED'],
    },
  ];
  const live = new Map();
  let venue;
  let start;

  const open = (socket, { name, filter = '', selection }, after) =>
    socket.subscribe(`${name}(${filter} after: ${JSON.stringify(after)}) { ${selection} }`);

  beforeAll(async () => {
    venue = await startVenue();
    const socket = await venue.as('alpha').connect();
    start = await socket.get('streamCursor');
    const streams = await Promise.all(STREAMS.map((stream) => open(socket, stream, null)));
    await venue.placeAll('beta', [order('SELL', 1, '80'), order('SELL', 2, '81')]);
    const id = await venue.place('alpha', 'BUY', 5, '81');
    await venue.trade('gamma', 'alpha', 4, '70', { instrument: 'AUG' });
    await venue.as('alpha').must('modifyOrder', { order: id, quantity: 4 });
    await venue.advanceTo('2027-06-01T19:00:00+02:00');
    for (const [index, { name, expected }] of STREAMS.entries()) {
      const snapshots = name === 'depth' ? 1 : 0;
      live.set(name, (await streams[index].take(expected.length + snapshots)).slice(snapshots));
    }
  });

  test.each(STREAMS)('$name has told it live', ({ name, show, expected }) => {
    expect(live.get(name).map(show)).toEqual(expected);
  });

  describe.each(['from memory', 'after a restart'])('%s', (source) => {
    beforeAll(() => (source === 'from memory' ? undefined : venue.restart()));

    test.each(STREAMS)('$name resumes from each of its cursors', async (stream) => {
      const socket = await venue.as('alpha').connect();
      const items = live.get(stream.name);
      for (const [index, after] of [start, ...items.map(({ cursor }) => cursor)].entries()) {
        const resumed = await open(socket, stream, after);
        expect([await resumed.take(items.length - index), resumed.errors]).toEqual([items.slice(index), []]);
      }
    });
  });

  test('a query gives fills and trades the cursors that they have in their streams', async () => {
    const cursorsOf = (name) => live.get(name).map(({ cursor }) => ({ cursor }));
    expect(await venue.as('alpha').list('fills', 'cursor')).toEqual(cursorsOf('fills'));
    expect(await venue.as('alpha').list('trades(instrument: "JUL")', 'cursor')).toEqual(cursorsOf('trades'));
  });

  test.each(STREAMS)('$name refuses a cursor that is malformed, of a list, or beyond its end', async (stream) => {
    const socket = await venue.as('alpha').connect();
    const { pageInfo } = await socket.get('trades { pageInfo { endCursor } }');
    const beyond = Buffer.from(Buffer.from(start, 'base64url').toString() + '000').toString('base64url');
    for (const after of ['nonsense', pageInfo.endCursor, beyond]) {
      expect((await (await open(socket, stream, after)).failure()).extensions.code).toBe('BAD_USER_INPUT');
    }
  });

  test('a subscription over HTTP is told where to go', async () => {
    const reply = await venue.as('alpha').send('subscription { trades { id } }');
    expect([reply.status, codesOf(reply), reply.errors[0].message]).toEqual([
      400,
      ['BAD_REQUEST'],
      expect.stringContaining('WebSocket'),
    ]);
  });
});

test('subscribers that join while orders keep coming miss nothing and get nothing twice', async () => {
  const venue = await startVenue();
  const start = await venue.operator.get('streamCursor');
  await venue.trade('alpha', 'beta', 1, '80');
  await venue.restart();
  const [trader, watcher] = await Promise.all([venue.as('alpha').connect(), venue.as('gamma').connect()]);
  let isTrading = true;
  const flow = times(8, async (lane) => {
    for (let step = lane; isTrading; step++) {
      await trader.must('placeOrder', order(step % 2 ? 'BUY' : 'SELL', 1 + (step % 3), String(78 + (step % 5))));
    }
  });
  const tapes = [];
  const depths = [];
  for (let count = 0; count < 8; count++) {
    tapes.push(await watcher.subscribe(`trades(after: "${start}") { id }`));
    depths.push(await watcher.subscribe(`depth(instrument: "JUL") { ${DEPTH} }`));
  }
  isTrading = false;
  await Promise.all(flow);
  await venue.place('alpha', 'BUY', 1, '1');

  const trades = (await watcher.pages('trades', 'first: 1000')).flat();
  for (const tape of tapes) expect(await tape.take(trades.length)).toEqual(trades);
  const side = '{ levels { price quantity } }';
  const { cursor, bids, asks } = await watcher.get(`orderBook(instrument: "JUL") { cursor bids ${side} asks ${side} }`);
  const book = [
    ...bids.levels.map((level) => ({ side: 'BUY', ...level })),
    ...asks.levels.map((level) => ({ side: 'SELL', ...level })),
  ];
  for (const { items } of depths) {
    await until(() => items.at(-1)?.cursor === cursor);
    expect(items.map(({ snapshot }) => snapshot)).toEqual(items.map((_, index) => index === 0));
    const sinceSnapshot = await watcher.subscribe(`depth(instrument: "JUL", after: "${items[0].cursor}") { ${DEPTH} }`);
    expect(await sinceSnapshot.take(items.length - 1)).toEqual(items.slice(1));
    const levels = new Map(items.flatMap(({ changes }) => changes).map((level) => [level.side + level.price, level]));
    expect(new Set([...levels.values()].filter(({ quantity }) => quantity > 0))).toEqual(new Set(book));
  }
});

test('a stream reads on through more history than memory holds', async () => {
  const venue = await startVenue();
  const socket = await venue.as('alpha').connect();
  const start = await socket.get('streamCursor');
  const pairs = times(1000, (index) => order(index % 2 ? 'BUY' : 'SELL', 1, '80'));
  let trades = 0;
  for (; (await venue.metric('kontor_journal_position')) < 45_000; trades += 500) await venue.placeAll('alpha', pairs);

  const tape = await socket.subscribe(`trades(after: "${start}") { id }`);
  expect(await tape.take(trades)).toEqual(times(trades, (index) => ({ id: String(index + 1) })));
});

test('a slow subscriber is cut off with a cursor to go on from, while the loop and the others go on', async () => {
  const lag = 1000;
  const venue = await startVenue({ limits: { subscriberLagMilliseconds: lag } });
  const [slow, quick] = await Promise.all(times(2, () => venue.as('alpha').connect()));
  // Long aliases make 500 items far more than the buffers of the network hold.
  const padding = times(10, (index) => `${'x'.repeat(5000)}${index}: cursor`).join(' ');
  const stalled = await slow.subscribe(`trades { id ${padding} }`);
  const flowing = await quick.subscribe('trades(instrument: "AUG") { id }');
  slow.raw.pause();
  await venue.placeAll('beta', [order('SELL', 500, '80'), ...times(500, () => order('BUY', 1, '80'))]);
  const stalledAt = performance.now();

  await venue.trade('alpha', 'beta', 1, '80', { instrument: 'AUG' });
  expect(await flowing.take(1)).toEqual([{ id: '501' }]);
  await until(() => performance.now() > stalledAt + lag);
  slow.raw.resume();
  const { message, extensions } = await stalled.failure();
  expect(extensions.code).toBe('SLOW_SUBSCRIBER');

  await venue.restart({ limits: {} });
  const again = await venue.as('alpha').connect();
  const rest = await again.subscribe(`trades(after: ${/"[\w-]+"/.exec(message)[0]}) { id }`);
  const ids = [...stalled.items, ...(await rest.take(501 - stalled.items.length))].map(({ id }) => Number(id));
  expect(ids).toEqual(times(501, (index) => index + 1));
});

test('unsubscribing and hanging up free all that a subscription held', async () => {
  const venue = await startVenue();
  const fields = ['fills', 'orderChanges', 'trades', 'depth(instrument: "JUL")', 'phaseChanges'];
  const [leaving, vanishing] = await Promise.all(times(2, () => venue.as('alpha').connect()));
  const subscribeAll = (socket) => Promise.all(fields.map((field) => socket.subscribe(`${field} { cursor }`)));
  const [streams] = await Promise.all([leaving, vanishing].map(subscribeAll));
  const expectRunning = async (count) => {
    await venue.metricReaches('kontor_subscriptions', count);
    await venue.metricReaches('kontor_waiting_streams', count);
  };
  await expectRunning(10);

  for (const stream of streams) stream.stop();
  await expectRunning(5);

  // This one is still waiting for its snapshot when its socket goes.
  const hold = await venue.holdCommits();
  const entry = venue.place('beta', 'BUY', 1, '80');
  await hold.reached();
  await vanishing.subscribe('depth(instrument: "JUL") { cursor }');
  vanishing.terminate();
  await venue.metricReaches('kontor_sockets', 1);
  await Promise.all([hold.release(), entry]);
  await expectRunning(0);
});
