import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { defer } from '../support/cleanup.js';
import { startVenue } from '../support/local-venue.js';
import { until } from '../support/until.js';
import { SocketProxy } from './socket-proxy.js';

const ROOT = new URL('../..', import.meta.url);
const SAMPLES = [...readFileSync(new URL('docs/api.md', ROOT), 'utf8').matchAll(/```js\n(.*?)```/gs)].map(
  ([, code]) => code,
);
const FOLLOWER = SAMPLES.find((code) => code.includes('// Follow the trades.'));
const ORDER =
  FOLLOWER.split('// Follow the trades.')[0] + SAMPLES.find((code) => code.includes('await request(mutation'));

let venue;
let proxy;
beforeAll(async () => {
  venue = await startVenue();
});
beforeEach(async () => {
  proxy = await SocketProxy.start(venue);
});

/** The code of docs/api.md, with the test's address and contract. */
function run(sample, token = venue.tokens.get('alpha')) {
  const code = sample.replace('ws://127.0.0.1:4000/graphql', proxy.url).replace('FR-2099', 'AUG');
  const child = spawn(process.execPath, ['--input-type=module', '--eval', code], { cwd: ROOT, env: { TOKEN: token } });
  defer(() => child.kill());
  const client = { output: '' };
  child.stdout.on('data', (data) => (client.output += data));
  client.ended = Promise.all([once(child, 'close'), text(child.stderr)]).then(([[code], errors]) => ({ code, errors }));
  return client;
}

async function trade(quantity) {
  await venue.place('beta', 'SELL', quantity, '80');
  await venue.place('gamma', 'BUY', quantity, '80');
}

test('the client prints each trade once, wherever its line is cut and when the venue restarts', async () => {
  const beforeAnyTrade = [proxy.cutAt(/"streamCursor":/), proxy.cutAt(/subscription/, () => trade(1))];
  const client = run(FOLLOWER);
  const printed = () => [...client.output.matchAll(/quantity: (\d+)/g)].map(([, quantity]) => Number(quantity));
  await Promise.all(beforeAnyTrade);
  await until(() => printed().includes(1));
  for (const [quantity, meanwhile] of [
    [2, () => trade(3)],
    [4, () => venue.restart().then(() => trade(5))],
  ]) {
    const cut = proxy.cutAt(/"trades":/);
    const away = proxy.cutAt(/connection_init/, meanwhile);
    await Promise.all([trade(quantity), cut, away]);
    await until(() => printed().includes(quantity + 1));
  }
  expect(printed()).toEqual([1, 2, 3, 4, 5]);
});

test('its order is placed once when the request is lost, and then the reply', async () => {
  const cuts = [/PlaceOrderInput/, /"placeOrder":/].map((moment) => proxy.cutAt(moment));
  const client = run(ORDER);
  expect(await client.ended).toMatchObject({ code: 0, errors: expect.stringMatching(/^(Trying again.*\n){2}$/) });
  await Promise.all(cuts);
  const orders = await venue.operator.list('orders(instrument: "AUG")');
  expect(orders).toHaveLength(1);
  expect(client.output).toContain(`id: '${orders[0].id}'`);
});

test('it stops with the reason when history is lost', async () => {
  const requests = proxy.refuse(/subscription/, 'HISTORY_CHANGED');
  expect(await run(FOLLOWER).ended).toEqual({ code: 1, errors: expect.stringContaining('HISTORY_CHANGED: Refused.') });
  expect(requests).toHaveLength(1);
});

test('it stops with the reason when its token is wrong', async () => {
  proxy.url = venue.url.replace('http', 'ws');
  expect(await run(FOLLOWER, 'wrong').ended).toEqual({ code: 1, errors: expect.stringContaining('valid token') });
});
