import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { brokerTrade, listContract, startBrokeredVenue } from '../api/support/brokers.js';
import { defer } from '../support/cleanup.js';
import { temporaryFolder } from '../support/spawned-venue.js';
import { until } from '../support/until.js';
import { times } from '../support/venue.js';
import { SocketProxy } from './socket-proxy.js';

const MAIN = fileURLToPath(new URL('../../examples/stp/main.js', import.meta.url));
const REQUEST = /RegisterBrokerTradeInput/;
const ANSWER = /"registerBrokerTrade":/;

let venue;
let proxy;
let instrument;
let logbook;
beforeAll(async () => {
  venue = await startBrokeredVenue();
});
beforeEach(async () => {
  proxy = await SocketProxy.start(venue);
  instrument = await listContract(venue);
  logbook = join(await temporaryFolder(), 'logbook');
});

const deal = (quantity, terms) =>
  brokerTrade(instrument, 'ALPHA', 'BETA', { quantity, brokerReference: `${instrument}/${quantity}`, ...terms });

/** The example, in a process of its own. */
function startLink(deals, token = venue.tokens.get('agent')) {
  const child = spawn(process.execPath, [MAIN, proxy.url, logbook], { env: { KONTOR_TOKEN: token } });
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[code], errors]) => ({ code, errors }));
  const kill = () => {
    child.kill('SIGKILL');
    return ended;
  };
  defer(kill);
  const enter = (each) => child.stdin.write(`${JSON.stringify(each)}\n`);
  deals.forEach(enter);
  return { enter, kill, ended };
}

/** The logbook's records of a kind, once there are `count` or more. */
function recorded(kind, count) {
  const read = () => {
    const lines = existsSync(logbook) ? readFileSync(logbook, 'utf8').split('\n').slice(0, -1) : [];
    return lines.map((line) => JSON.parse(line)).filter((record) => record.kind === kind);
  };
  return until(
    () => read().length >= count && read(),
    () => `${read().length} of ${count} records of the kind ${kind}`,
  );
}

const tape = () => venue.operator.list(`trades(instrument: "${instrument}")`, 'id quantity registration { id }');

/** The deals of 1 to `count` contracts have made one trade each, and the logbook has all of it once. */
async function expectEachOnce(count) {
  const answers = await recorded('answer', count);
  const trades = await tape();
  expect(trades.map(({ quantity }) => quantity)).toEqual(times(count, (index) => index + 1));
  expect(answers.map(({ registration }) => registration)).toEqual(trades.map(({ registration }) => registration));
  expect(await recorded('trade', count)).toMatchObject(trades);
  expect((await recorded('change', 2 * count)).map(({ registration }) => registration)).toMatchObject(
    trades.flatMap(({ registration: { id } }) => ['PENDING', 'CONCLUDED'].map((status) => ({ id, status }))),
  );
}

test('no trade is lost or doubled, wherever the connection breaks and when the venue restarts', async () => {
  const atStart = [/connection_ack/, /"streamCursor":/, /subscription/].map((moment) => proxy.cutAt(moment));
  const link = startLink([]);
  await Promise.all(atStart);
  const moments = [[REQUEST], [ANSWER], [/"CONCLUDED"/], [/"trades":/], [ANSWER, () => venue.restart()]];
  for (const [index, moment] of moments.entries()) {
    const cut = proxy.cutAt(...moment);
    link.enter(deal(index + 1));
    await cut;
    await expectEachOnce(index + 1);
  }
});

test('nor when the link is killed with a deal unsent, an answer unread or a line half written', async () => {
  for (const [index, moment] of [REQUEST, ANSWER].entries()) {
    const link = startLink([]);
    const cut = proxy.cutAt(moment, link.kill);
    link.enter(deal(index + 1));
    await cut;
    appendFileSync(logbook, '{"kind":"tra');
    const again = startLink([]);
    await expectEachOnce(index + 1);
    await again.kill();
  }

  const [{ id }] = await tape();
  await venue.operator.must('adjustTrade', { trade: id, price: '81', reason: 'Entry error' });
  startLink([]);
  expect((await recorded('trade', 4)).slice(2)).toMatchObject([
    { id, status: 'CANCELLED' },
    { status: 'ACTIVE', price: '81', replaces: { id } },
  ]);
});

test('a deal that is handed in twice trades once, and a bad one holds up no other', async () => {
  startLink([deal(1), deal(1), deal(2, { price: '1' }), deal(2, { price: 80 }), deal(2)]);
  const answers = await recorded('answer', 5);
  const [first, second, ...others] = (await tape()).map(({ registration }) => registration.id);
  expect(answers.map(({ registration, rejection }) => registration?.id ?? rejection.code)).toEqual([
    first,
    first,
    'PRICE_OUT_OF_RANGE',
    'BAD_USER_INPUT',
    second,
  ]);
  expect(others).toEqual([]);
});

test('lost history ends the link with the reason', async () => {
  const requests = proxy.refuse(/trades\(after/, 'HISTORY_CHANGED');
  expect(await startLink([]).ended).toEqual({ code: 1, errors: 'HISTORY_CHANGED: Refused.\n' });
  expect(requests).toHaveLength(1);
});

test('a deal too large to send stays out of the logbook, where it would block all others', async () => {
  const { ended } = startLink([deal(1, { instrument: 'x'.repeat(20_000) })]);
  expect(await ended).toEqual({ code: 1, errors: expect.stringContaining('10000 characters') });
  expect(await recorded('deal', 0)).toEqual([]);
});

test('a wrong token ends the link with the reason', async () => {
  proxy.url = venue.url.replace('http', 'ws');
  expect(await startLink([], 'wrong').ended).toEqual({ code: 1, errors: expect.stringContaining('valid token') });
});
