import { codesOf } from '../support/clients.js';
import { expectMemoryToEqualDatabase } from '../support/consistency.js';
import { LocalVenue, startVenue } from '../support/local-venue.js';
import { PostgresProxy } from '../support/postgres-proxy.js';
import { MIGRATED } from '../support/postgres.js';
import { until } from '../support/until.js';
import { instrument, order, temporaryDatabase } from '../support/venue.js';

const ORDER = 'order { id status }';
const FILLED = { order: { id: '2', status: 'FILLED' } };
const BUY = order('BUY', 2, '80', { requestId: 'once' });

/** A venue behind a proxy, with an offer in its book and a subscriber to its tape. */
async function startBehindProxy(sequencerLimits, urlParameters = '') {
  const databaseUrl = await temporaryDatabase(MIGRATED);
  const proxy = await PostgresProxy.start(databaseUrl);
  const venue = new LocalVenue(databaseUrl, { databaseUrl: proxy.url + urlParameters, sequencerLimits });
  await (await venue.start()).furnish();
  await venue.place('beta', 'SELL', 5, '80');
  const socket = await venue.as('gamma').connect();
  return { proxy, venue, socket, tape: await socket.subscribe('trades { quantity }') };
}

/** BUY must have traded exactly once. A second trade marks the end of the tape. */
async function expectOneTrade(venue, tape) {
  await venue.place('gamma', 'BUY', 1, '80');
  const trades = [{ quantity: 2 }, { quantity: 1 }];
  expect(await venue.operator.list('trades', 'quantity')).toEqual(trades);
  if (tape) expect(await tape.take(2)).toEqual(trades);
  await expectMemoryToEqualDatabase(venue);
}

describe('a connection that breaks', () => {
  test.each(['before', 'after', 'unnoticed'])(
    'at COMMIT (%s) costs the client nothing, even without a requestId',
    async (moment) => {
      const { proxy, venue, tape } = await startBehindProxy({}, '?application_name=custom');
      const cut = proxy.cutAtCommit(moment);
      expect(await venue.as('alpha').must('placeOrder', order('BUY', 2, '80'), ORDER)).toEqual(FILLED);
      await cut;
      await expectOneTrade(venue, tape);
    },
  );

  test('after the COMMIT of a new user still yields its token', async () => {
    const { proxy, venue } = await startBehindProxy();
    const [, user] = await Promise.all([proxy.cutAtCommit('after'), venue.addUser('new', 'SURVEILLANCE')]);
    expect(await user.get('me { id }')).toEqual({ id: 'new' });
  });

  test('in silence is given up and replaced', async () => {
    const { proxy, venue, tape } = await startBehindProxy({ silenceMilliseconds: 1000 });
    proxy.fallSilent();
    expect(await venue.as('alpha').must('placeOrder', BUY, ORDER)).toEqual(FILLED);
    expect(await tape.take(1)).toEqual([{ quantity: 2 }]);
  });
});

describe('while Postgres is out of reach', () => {
  const IMPATIENT = { patienceMilliseconds: 300 };

  test('the node is alive but not ready, and a command waits for Postgres to return', async () => {
    const { proxy, venue, tape } = await startBehindProxy();
    proxy.goDown();
    await venue.readiness(503);
    expect((await venue.fetch('/healthz')).status).toBe(200);
    const reply = venue.as('alpha').must('placeOrder', BUY, ORDER);
    await venue.metricReaches('kontor_queued_instructions', 1);
    proxy.comeBack();
    expect(await reply).toEqual(FILLED);
    await venue.readiness(200);
    await expectOneTrade(venue, tape);
  });

  test('for long, commands and queries are UNAVAILABLE, and nothing is applied later', async () => {
    const { proxy, venue, tape } = await startBehindProxy(IMPATIENT);
    const alpha = venue.as('alpha');
    proxy.goDown();
    await venue.readiness(503);
    const queries = ['orderBook(instrument: "JUL")', 'orders', 'order(id: 1)', 'journal'];
    const replies = await Promise.all([
      alpha.attempt('placeOrder', order('BUY', 3, '80')),
      ...queries.map((field) => venue.operator.send(`{ ${field} { __typename } }`)),
    ]);
    expect(replies.map(codesOf)).toEqual(replies.map(() => ['UNAVAILABLE']));

    proxy.comeBack();
    await venue.readiness(200);
    expect(await alpha.must('placeOrder', BUY, ORDER)).toEqual(FILLED);
    await expectOneTrade(venue, tape);
  });

  test.each(['before', 'after'])('since just %s COMMIT, the outcome is unknown until the retry', async (moment) => {
    const { proxy, venue, tape } = await startBehindProxy(IMPATIENT);
    proxy.cutAtCommit(moment, () => proxy.goDown());
    expect(codesOf(await venue.as('alpha').attempt('placeOrder', BUY))).toEqual(['OUTCOME_UNKNOWN']);
    proxy.comeBack();
    await venue.readiness(200);
    expect(await venue.operator.list('trades')).toHaveLength(moment === 'after' ? 1 : 0);
    expect(await venue.as('alpha').must('placeOrder', BUY, ORDER)).toEqual(FILLED);
    await expectOneTrade(venue, tape);
  });

  test('the node can still be stopped', async () => {
    const { proxy, venue } = await startBehindProxy(IMPATIENT);
    proxy.goDown();
    await venue.readiness(503);
    const reply = venue.as('alpha').attempt('placeOrder', BUY);
    await until(() => venue.node.services.sources.sequencer.local.queuedInstructions > 0);
    await venue.stop();
    expect(codesOf(await reply)).toEqual(['UNAVAILABLE']);
  });
});

describe('a second node', () => {
  const leadership = ({ node }) => until(() => node.services.sources.sequencer.isLeading);

  async function addStandby(venue) {
    const standby = await venue.addNode();
    await standby.readiness(200);
    return standby;
  }

  test('follows, and takes over with all that the first had committed', async () => {
    const venue = await startVenue();
    const standby = await addStandby(venue);
    await venue.place('beta', 'SELL', 5, '80');
    const start = await venue.operator.get('streamCursor');
    await venue.as('alpha').must('placeOrder', BUY);
    expect(await standby.as('alpha').must('placeOrder', BUY, ORDER)).toEqual(FILLED);

    await venue.stop();
    await leadership(standby);
    expect(await standby.as('alpha').must('placeOrder', BUY, ORDER)).toEqual(FILLED);
    const socket = await standby.as('gamma').connect();
    await expectOneTrade(standby, await socket.subscribe(`trades(after: "${start}") { quantity }`));
  });

  test('takes over from a leader that is cut off, which then commits nothing and follows', async () => {
    const { proxy, venue, tape } = await startBehindProxy();
    const standby = await addStandby(venue);
    proxy.cutAtCommit('before', () => proxy.goDown());
    const inDoubt = venue.as('alpha').attempt('placeOrder', order('BUY', 4, '80'));
    await leadership(standby);
    expect(await standby.as('alpha').must('placeOrder', BUY, ORDER)).toEqual(FILLED);

    proxy.comeBack();
    expect(codesOf(await inDoubt)).toEqual(['OUTCOME_UNKNOWN']);
    await venue.readiness(200);
    expect(await venue.as('alpha').must('placeOrder', BUY, ORDER)).toEqual(FILLED);
    await expectOneTrade(standby, tape);
  });
});

test("a node does not start with another user's token as the operator's", async () => {
  const venue = await startVenue();
  await expect(venue.restart({ operatorToken: venue.tokens.get('alpha') })).rejects.toThrow('could not be stored');
});

test('a leader whose epoch has passed commits nothing from its old memory', async () => {
  const venue = await startVenue();
  await venue.place('beta', 'SELL', 5, '80');
  // What another leader would have done meanwhile.
  await venue.sql(
    `UPDATE venue SET epoch = epoch + 1; UPDATE orders SET status = 'CANCELLED', "closedAt" = "enteredAt"`,
  );
  expect(await venue.as('alpha').must('placeOrder', BUY, ORDER)).toEqual({ order: { id: '2', status: 'OPEN' } });
  await expectMemoryToEqualDatabase(venue);
});

test('no setting of the database or its URL weakens a commit or shifts an instant', async () => {
  const databaseUrl = await temporaryDatabase();
  const venue = new LocalVenue(databaseUrl, { databaseUrl: `${databaseUrl}?options=-c%20work_mem%3D8MB` });
  const database = `ALTER DATABASE ${new URL(databaseUrl).pathname.slice(1)}`;
  await venue.sql(`${database} SET synchronous_commit = off; ${database} SET TimeZone = 'Asia/Tokyo'`);
  await (await venue.start()).furnish();
  await venue.sql(`ALTER TABLE orders ADD CHECK (current_setting('synchronous_commit') = 'on')`);
  await venue.place('beta', 'SELL', 5, '80');
  expect(await venue.operator.list('orders', 'enteredAt')).toEqual([{ enteredAt: '2027-06-01T08:00:00.000Z' }]);
});

describe('on the real clock', () => {
  /** Lists a contract that expires in a moment, with an order in its book. */
  async function startWithExpiry() {
    const venue = await new LocalVenue(await temporaryDatabase(), { clock: undefined }).start();
    await venue.furnish(null);
    const start = await venue.operator.get('streamCursor');
    const expiresAt = new Date(Date.now() + 2000).toISOString();
    const socket = await venue.operator.connect();
    const terms = { instrument: 'SOON', validity: 'GOOD_TILL_CANCELLED', onBehalfOf: 'alpha' };
    await Promise.all([
      socket.must('listInstrument', instrument('SOON', { expiresAt })),
      socket.must('placeOrder', order('BUY', 1, '80', terms)),
    ]);
    return { venue, start, expiresAt };
  }

  test.each(['by itself', 'after downtime'])(
    '§ 24(4) an expiry fires %s, stamped with its own instant',
    async (when) => {
      const { venue, start, expiresAt } = await startWithExpiry();
      if (when === 'after downtime') {
        await venue.stop();
        await until(() => Date.now() > Date.parse(expiresAt));
        await venue.start();
      }
      const socket = await venue.as('alpha').connect();
      const changes = await socket.subscribe(`orderChanges(after: "${start}") { kind at }`);
      expect((await changes.take(2))[1]).toEqual({ kind: 'EXPIRED', at: expiresAt });
      expect(await socket.get('instrument(id: "SOON") { phase }')).toEqual({ phase: 'EXPIRED' });
    },
  );
});
