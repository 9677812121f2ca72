import { codesOf } from '../../support/clients.js';
import { SpawnedVenue } from '../../support/spawned-venue.js';
import { order, temporaryDatabase, times } from '../../support/venue.js';

const aliases = (count, field) => times(count, (index) => `a${index}: ${field}`).join(' ');
const PAGE = 'orders(first: 1000) { nodes { id price quantity status side } }';

let venue;

beforeAll(async () => {
  const settings = { NODE_OPTIONS: '--max-old-space-size=512', KONTOR_RATE_LIMIT: undefined };
  venue = await new SpawnedVenue({ databaseUrl: await temporaryDatabase(), settings }).start();
  await venue.furnish();
  await venue.placeAll(
    'gamma',
    times(50, () => order('BUY', 1, '1')),
  );
});

/** Sends a document many times at once while two others trade, and returns the distinct ends that it met. */
async function flood(count, source) {
  const socket = await venue.as('gamma').connect();
  let isOver = false;
  const replies = Promise.all(times(count, () => socket.send(source))).finally(() => (isOver = true));
  do await venue.trade('alpha', 'beta', 1, '80');
  while (!isOver);
  return [...new Set((await replies).map((reply) => codesOf(reply)[0] ?? 'answered'))].sort();
}

test.each([
  ['oversized', 1, `{ me { id } }${' '.repeat(2 ** 21)}`, 'SOCKET_CLOSED'],
  ['long', 20, `{ me { ${aliases(50_000, 'id')} } }`, 'LIMIT_EXCEEDED'],
  ['deep', 20, `${'{ a '.repeat(3000)}${'}'.repeat(3000)}`, 'LIMIT_EXCEEDED'],
  ['aliased', 20, `{ ${aliases(200, PAGE)} }`, 'LIMIT_EXCEEDED'],
])('%s requests are refused while others trade', async (_, count, source, code) => {
  expect(await flood(count, source)).toEqual([code]);
});

test('a flood of the largest queries is refused while others trade', async () => {
  expect(await flood(400, `{ ${aliases(30, PAGE)} }`)).toEqual(['RATE_LIMITED', 'answered']);
});

test('a flood of small queries is refused while others trade', async () => {
  expect(await flood(5000, '{ me { id } }')).toEqual(['RATE_LIMITED', 'answered']);
});

test('long replies that no estimate foresees, and that together exceed the heap, do not end the node', async () => {
  const filled = await venue.place('gamma', 'SELL', 50, '1');
  const source = `{ order(id: ${filled}) { fills { ${'x'.repeat(600_000)}: id } } }`;
  const ask = async () => codesOf(await venue.as('gamma').send(source)).join();
  const codes = await Promise.all(times(20, ask));
  expect(codes.filter((code) => code !== '' && code !== 'RATE_LIMITED')).toEqual([]);
  await venue.trade('alpha', 'beta', 1, '80');
});
