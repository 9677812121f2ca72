import { defer } from '../support/cleanup.js';
import { codesOf } from '../support/clients.js';
import { expectMemoryToEqualDatabase, expectWholeTrades } from '../support/consistency.js';
import { startVenue } from '../support/local-venue.js';
import { order, times } from '../support/venue.js';

let venue;
beforeAll(async () => {
  venue = await startVenue();
  await venue.place('beta', 'SELL', 1000, '80');
  await venue.sql(`
    CREATE SEQUENCE attempts;
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN RAISE 'planted' USING ERRCODE = TG_ARGV[0]; END $$`);
});

/** Makes Postgres raise `code` for the new rows of `table` that meet `condition`. Returns the way to undo it. */
async function plant(table, condition, { code = 'P0001', timing = '' } = {}) {
  await venue.sql(`CREATE CONSTRAINT TRIGGER planted AFTER INSERT ON ${table} ${timing}
    FOR EACH ROW WHEN (${condition}) EXECUTE FUNCTION refuse('${code}')`);
  const remove = () => venue.sql(`DROP TRIGGER IF EXISTS planted ON ${table}`);
  defer(remove);
  return remove;
}

const buy = (quantity, terms) => () =>
  venue.as('alpha').attempt('placeOrder', order('BUY', quantity, '80', terms), 'order { id }');
const verdictOf = (reply) => codesOf(reply)[0] ?? reply.data.placeOrder.rejection?.code ?? 'accepted';

/** Sends the quantities in one turn, and checks that just the accepted ones have traded, in their order. */
async function verdictsFor(quantities) {
  const socket = await venue.as('gamma').connect();
  const tape = await socket.subscribe('trades { quantity }');
  const verdicts = (await venue.inOneTurn(quantities.map((quantity) => buy(quantity)))).map(verdictOf);
  const accepted = quantities.filter((_, index) => verdicts[index] === 'accepted');
  expect(await tape.take(accepted.length)).toEqual(accepted.map((quantity) => ({ quantity })));
  await expectMemoryToEqualDatabase(venue);
  await expectWholeTrades(venue.operator);
  return verdicts;
}

test.each([
  ['as it is written', 'orders', ''],
  ['half way through its rows', 'fills', ''],
  ['at COMMIT', 'trades', 'DEFERRABLE INITIALLY DEFERRED'],
])('a command that Postgres refuses %s fails alone', async (_, table, timing) => {
  await plant(table, 'NEW.quantity = 13', { timing });
  const quantities = [1, 2, 13, 3, 4, 5, 13, 6];
  const expected = quantities.map((quantity) => (quantity === 13 ? 'INTERNAL_ERROR' : 'accepted'));
  expect(await verdictsFor(quantities)).toEqual(expected);
});

test('a command that even the journal refuses fails alone', async () => {
  await plant('journal', `NEW.input LIKE '%"quantity":13,%'`);
  expect(await verdictsFor([1, 13, 2])).toEqual(['accepted', 'UNAVAILABLE', 'accepted']);
});

test('a command that met a fault is in the journal, and its requestId stays unused', async () => {
  const remove = await plant('orders', 'NEW.quantity = 13');
  const send = buy(13, { requestId: 'unlucky' });
  expect(verdictOf(await send())).toBe('INTERNAL_ERROR');
  const [entry] = await venue.operator.list('journal(newestFirst: true, first: 1)', 'input rejection { code }');
  expect(entry).toEqual({ input: expect.stringContaining('unlucky'), rejection: { code: 'INTERNAL_ERROR' } });
  await remove();
  expect(verdictOf(await send())).toBe('accepted');
});

test('a passing failure of Postgres is held against no command', async () => {
  await plant('trades', `nextval('attempts') < 10`, { code: 'disk_full' });
  expect(await verdictsFor([1, 2])).toEqual(['accepted', 'accepted']);
});

describe('in the exchange', () => {
  const submit = (kind, input) => venue.node.services.sources.sequencer.submit({ kind, input, userId: 'operator' });

  test('commands that throw half way fail alone, however many, and leave nothing behind', async () => {
    // Without the hash of a token, createUser throws after it has saved the user.
    const halfUser = () => submit('createUser', { id: 'half', role: 'SURVEILLANCE' });
    const [first, ...rest] = await venue.inOneTurn([buy(1), ...times(80, () => halfUser), buy(2)]);

    expect([first, rest.pop()].map(verdictOf)).toEqual(['accepted', 'accepted']);
    expect(rest.map(({ rejection }) => rejection.code)).toEqual(times(80, () => 'INTERNAL_ERROR'));
    expect(await venue.operator.get('user(id: "half") { id }')).toBeNull();
    await venue.addUser('half', 'SURVEILLANCE');
    await expectMemoryToEqualDatabase(venue);
  });

  test('a command that cannot be written down fails alone', async () => {
    const unwritable = () => submit('enableUser', { user: 'alpha', noJson: 1n }).catch(({ code }) => code);
    const [first, code, last] = await venue.inOneTurn([buy(1), unwritable, buy(2)]);
    expect([verdictOf(first), code, verdictOf(last)]).toEqual(['accepted', 'UNAVAILABLE', 'accepted']);
  });
});

test('nothing shows before it is committed', async () => {
  const socket = await venue.as('alpha').connect();
  const STATE = '{ streamCursor orders(newestFirst: true) { nodes { id } } positions { long } }';
  const BOOK = 'orderBook(instrument: "JUL") { asks { levels { quantity } } }';
  const [state, book] = [await socket.query(STATE), await socket.get(BOOK)];
  const streams = await Promise.all(
    ['fills', 'trades', 'orderChanges'].map((name) => socket.subscribe(`${name} { cursor }`)),
  );
  await plant('trades', 'NEW.quantity = 13');

  const hold = await venue.holdCommits();
  const doomed = buy(13)();
  await hold.reached();
  const bookMeanwhile = socket.get(BOOK);
  expect(await socket.query(STATE)).toEqual(state);
  await hold.release();

  expect(verdictOf(await doomed)).toBe('INTERNAL_ERROR');
  expect(await bookMeanwhile).toEqual(book);
  await socket.query(STATE);
  expect(streams.flatMap(({ items }) => items)).toEqual([]);
});
