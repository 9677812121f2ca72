import { streamCursor } from '../../dist/api/cursors.js';
import { audit } from './audit.js';
import { Dice } from './dice.js';
import { FAULTS, planFaults } from './faults.js';
import { LyingProxy } from './lying-proxy.js';
import { runFaults } from './run.js';
import { Stage } from './stage.js';

const SEED = 1;
/** Starting processes takes many times as long on a busy machine. */
const TIMEOUT_MILLISECONDS = 300_000;

const failedChecks = (evidence) => [...new Set(audit(evidence).map(({ check }) => check))];

describe('after one fault of each kind', () => {
  const kinds = Object.keys(FAULTS);
  let evidence;

  beforeAll(async () => {
    evidence = await runFaults(await Stage.start(), SEED, planFaults(new Dice(SEED, 'plan'), kinds.length));
  }, TIMEOUT_MILLISECONDS);

  test('nothing is lost, doubled or changed', () => {
    expect(audit(evidence)).toEqual([]);
  });

  test('each fault but the death of a follower has ended an epoch', () => {
    const felt = evidence.strikes.filter(({ hasNewEpoch }) => hasNewEpoch).map(({ kind }) => kind);
    expect(felt).toEqual(expect.arrayContaining(kinds.filter((kind) => kind !== 'kill a follower')));
  });

  test('every market has traded', () => {
    expect(Object.entries(evidence.business).filter(([, count]) => count === 0)).toEqual([]);
  });

  test('the promotion has lost commits', () => {
    expect(evidence.losses.map(({ after, upTo }) => upTo > after)).toEqual([true]);
  });

  const firstOrder = ({ commands, losses: [{ requestIds }] }) =>
    commands.find(({ replies, requestId }) => replies[0].order && !requestIds.includes(requestId));
  const entryOf = (copy) => copy.journal.find(({ requestId }) => requestId === firstOrder(copy).requestId);

  test.each([
    ['a lost command', 'exactly once', (copy) => copy.journal.splice(copy.journal.indexOf(entryOf(copy)), 1)],
    ['a command carried out twice', 'exactly once', (copy) => copy.journal.push({ ...entryOf(copy), epoch: Infinity })],
    ['a command that nobody sent', 'nothing unasked', ({ commands }) => commands.pop()],
    ['another result', 'as acknowledged', (copy) => firstOrder(copy).replies[0].order.filledQuantity++],
    ['a write of a deposed leader', 'one leader', ({ journal }) => (journal.at(-1).epoch = 0)],
    ['a repeated item', 'no gap, no repeat', ({ streams }) => streams.fills.items.push(streams.fills.items.at(-1))],
    ['a lost trade', 'streams equal tables', ({ streams }) => streams.trades.tables[0].pop()],
    ['an answer to a lost token', 'lost tokens get nothing', ({ losses }) => losses[0].answers.push({ me: {} })],
    ['a sound cursor refused', 'surviving cursors hold', ({ streams }) => streams.trades.refused.push(streamCursor(1))],
    ['an internal error', 'documented errors', ({ failures }) => (failures.INTERNAL_SERVER_ERROR = 1)],
  ])('%s in the evidence fails the check "%s" alone', (_, check, tamper) => {
    const copy = structuredClone(evidence);
    tamper(copy);
    expect(failedChecks(copy)).toEqual([check]);
  });
});

test(
  'a database that rolls back a trade and reports it as committed is caught, and so is a changed trade',
  async () => {
    const liar = new LyingProxy();
    const stage = await Stage.start({ nodeCount: 2, detour: (url) => liar.listen(url) });
    const faults = [['lose a commit', () => liar.loseCommitOf('TradeChanged')]];
    // A resend would carry the lost command out again, and leave it to timing which check notices.
    const evidence = await runFaults(stage, SEED, faults, { isPatient: true });
    expect(failedChecks(evidence)).toContain('exactly once');

    // The nodes notice the loss and reload, so the journal is whole. Its check needs a fault of its own.
    await stage.sql('UPDATE trades SET price = price + 1');
    const verification = await stage.verifyJournal();
    expect(audit({ ...evidence, verification })).toContainEqual({
      check: 'verify journal',
      message: expect.stringContaining('differs from the journal'),
    });
  },
  TIMEOUT_MILLISECONDS,
);
