import fc from 'fast-check';
import { at, Floor, TRADERS } from '../support/floor.js';
import { PostgresFloor } from './support/postgres-floor.js';
import { OPENING_TIME, record, setScene } from './support/scene.js';
import { play, scripts } from './support/scripts.js';
import { parameters, TIMEOUT_MILLISECONDS } from './support/settings.js';
import { booksOf } from './support/tally.js';

/** How many commands each turn takes, and whether memory is dropped after it. The list repeats, and ends in a reload. */
const rhythms = fc
  .array(record({ size: fc.integer({ min: 1, max: 12 }), reloads: fc.boolean() }), { maxLength: 6 })
  .chain((turns) => fc.integer({ min: 1, max: 12 }).map((size) => [...turns, { size, reloads: true }]));

const standingOf = ({ exchange }) => [exchange.sessions(), ...TRADERS.map((member) => exchange.limits(member))];

/** Plays the script on a floor that never reloads, and then the same commands on `other`, which does. */
async function expectSameFuture(other, script, rhythm) {
  const steady = setScene(script.scene);
  const sceneLength = steady.history.length;
  play(steady, script);

  const history = [...steady.history];
  const journal = [...steady.store.journal];
  for (let count = 0; history.length > 0; count++) {
    const { size, reloads } = rhythm[count % rhythm.length];
    const batch = history.splice(0, count === 0 ? sceneLength : size);
    const replies = await other.turn(batch.map(({ command }) => command));
    const { entries } = replies[0].changes;
    expect(replies.map(({ outcome }) => outcome)).toEqual(batch.map(({ outcome }) => outcome));
    expect(entries).toEqual(journal.splice(0, entries.length));
    if (reloads) await other.restart();
  }

  await other.restart();
  const books = booksOf(steady);
  expect(journal).toEqual([]);
  expect(other.exchange.venue).toEqual(steady.exchange.venue);
  expect(books.map(({ instrumentId }) => other.exchange.orderBook(instrumentId, Infinity))).toEqual(books);
  expect(standingOf(other)).toEqual(standingOf(steady));
}

function testReloading(source, runs, emptyFloor) {
  const holds = async (script, rhythm) => expectSameFuture(await emptyFloor(at(OPENING_TIME)), script, rhythm);
  test(
    `reloading from ${source} at any point gives the same future as not reloading`,
    () => fc.assert(fc.asyncProperty(scripts(), rhythms, holds), parameters(runs)),
    TIMEOUT_MILLISECONDS,
  );
}

let postgres;
beforeAll(async () => {
  postgres = await PostgresFloor.create();
});
afterAll(() => postgres?.close());

testReloading('the saved rows', 50, (now) => new Floor(now));

testReloading('Postgres', 20, async (now) => {
  await postgres.reset(now);
  return postgres;
});
