import fc from 'fast-check';
import { HOUR } from '../../src/exchange/values/time.ts';
import { at, Floor, operator, TRADERS } from '../support/floor.js';
import { PostgresFloor } from './support/postgres-floor.js';
import { broker, OPENING_TIME, record, setScene } from './support/scene.js';
import { play, SCRIPTS } from './support/scripts.js';
import { parameters, shareOf, TIMEOUT_MILLISECONDS } from './support/settings.js';
import { booksOf } from './support/tally.js';

/** How many commands each turn takes, and whether memory is dropped after it. The list repeats, and ends in a reload. */
const rhythms = fc
  .array(record({ size: fc.integer({ min: 1, max: 12 }), reloads: fc.boolean() }), { maxLength: 6 })
  .chain((turns) => fc.integer({ min: 1, max: 12 }).map((size) => [...turns, { size, reloads: true }]));

const standingOf = ({ exchange }) => [
  exchange.sessions(),
  ...[...TRADERS, broker].map((member) => exchange.limits(member)),
];

/** Plays the script on a floor that never reloads, and then the same commands on `other`, which does. */
async function expectSameFuture(other, script, rhythm) {
  const steady = setScene(script.scene);
  const sceneLength = steady.history.length;
  play(steady, script);

  const written = new Floor(at(OPENING_TIME)).store;
  const history = [...steady.history];
  const journal = [...steady.store.journal];
  for (let count = 0; history.length > 0; count++) {
    const { size, reloads } = rhythm[count % rhythm.length];
    const batch = history.splice(0, count === 0 ? sceneLength : size);
    const replies = await other.turn(batch.map(({ command }) => command));
    const { entries } = replies[0].changes;
    expect(replies.map(({ outcome }) => outcome)).toEqual(batch.map(({ outcome }) => outcome));
    expect(entries).toEqual(journal.splice(0, entries.length));
    written.commit(replies[0].changes);
    if (reloads) await other.restart();
  }

  await other.restart();
  const books = booksOf(steady);
  expect(journal).toEqual([]);
  expect(written.contents).toEqual(steady.store.contents);
  expect(other.exchange.venue).toEqual(steady.exchange.venue);
  expect(books.map(({ instrumentId }) => other.exchange.orderBook(instrumentId, Infinity))).toEqual(books);
  expect(standingOf(other)).toEqual(standingOf(steady));

  // Whatever is still pending must have been loaded, to end when its time comes.
  const overnight = { userId: operator, kind: 'advanceClock', input: { to: steady.now + 24 * HOUR } };
  const [{ changes }] = await other.turn([overnight]);
  expect(changes.entries).toEqual(steady.turn([overnight])[0].changes.entries);
}

function testReloading(source, runs, emptyFloor) {
  const holds = async (script, rhythm) => expectSameFuture(await emptyFloor(at(OPENING_TIME)), script, rhythm);
  test.each(Object.keys(SCRIPTS))(
    `reloading from ${source} at any point gives the same future as not reloading: %s`,
    (kind) => fc.assert(fc.asyncProperty(SCRIPTS[kind], rhythms, holds), parameters(shareOf(runs[kind]))),
    TIMEOUT_MILLISECONDS,
  );
}

const postgres = new PostgresFloor();
afterAll(() => postgres.close());

testReloading(
  'the saved rows',
  { books: 50, postTrade: 40, gas: 15, calls: 12, olderBooks: 8, optionCombinations: 1, olderAggressing: 3 },
  (now) => new Floor(now),
);

testReloading(
  'Postgres',
  { books: 20, postTrade: 10, gas: 5, calls: 2, olderBooks: 1, optionCombinations: 1, olderAggressing: 1 },
  async (now) => {
    await postgres.reset(now);
    return postgres;
  },
);

test('reloading from Postgres keeps an offer, a volume auction and a correction that are pending', async () => {
  const booking = { account: 'P1', openClose: 'OPEN' };
  const terms = { instrument: 0, quantity: 2, price: '1' };
  const parties = { buyer: { member: 'alpha', ...booking }, seller: { member: 'gamma', ...booking } };
  const entry = { entrant: { userId: `${broker}-stp`, route: 'GIVE_UP' }, ...terms, ...parties };
  const steps = [
    { step: 'register', ...entry },
    { step: 'requestCorrection', index: 0, holder: 0, change: { quantity: 1 } },
    { step: 'registerByAuction', ...entry },
    { step: 'offer', userId: 'alpha', counterparty: 'delta', side: 'BUY', booking, ...terms },
  ];
  await postgres.reset(at(OPENING_TIME));
  await expectSameFuture(postgres, { scene: 'brokerage', steps }, [{ size: 1, reloads: true }]);
});
