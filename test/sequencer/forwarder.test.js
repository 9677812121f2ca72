import { Forwarder } from '../../src/sequencer/cluster/forwarder.ts';

const REFUSAL = { kind: 'failure', code: 'UNAVAILABLE', message: 'Not now.' };
const RESULT = { kind: 'result', result: 'done' };

let sent, forwarder;
const forward = () => forwarder.forward({ command: { input: { requestId: 'r' } } }).catch(({ code }) => code);
const answer = (from, id, verdict) => forwarder.receive({ ...verdict, id, from });

beforeEach(() => {
  sent = [];
  forwarder = new Forwarder((leader, id) => sent.push(`${id} to ${leader}`), 10, 0);
  forwarder.follow('A');
});

test('a refused call goes to the same leader again, and later ones wait behind it', () => {
  void forward();
  answer('A', 1, REFUSAL);
  void forward();
  forwarder.follow('A');
  expect(sent).toEqual(['1 to A', '1 to A', '2 to A']);
});

test('a refused command is not sent again once a later one may take effect', async () => {
  const replies = [forward(), forward()];
  answer('A', 1, REFUSAL);
  forwarder.follow('A');
  answer('A', 2, RESULT);
  forwarder.follow('B');
  expect(sent).toEqual(['1 to A', '2 to A']);
  expect(await Promise.all(replies)).toEqual(['UNAVAILABLE', 'done']);
});

test('the late answer of a replaced leader counts for nothing', async () => {
  const reply = forward();
  forwarder.follow('B');
  answer('A', 1, { ...REFUSAL, code: 'OUTCOME_UNKNOWN' });
  answer('B', 1, RESULT);
  expect(await reply).toBe('done');
});
