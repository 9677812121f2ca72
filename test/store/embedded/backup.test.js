import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { expectWholeTrades } from '../../support/consistency.js';
import { SpawnedVenue, temporaryFolder } from '../../support/spawned-venue.js';
import { order } from '../../support/venue.js';

const MANUAL = readFileSync(new URL('../../../docs/operations.md', import.meta.url), 'utf8');
const SECTION = MANUAL.split(/^## /m).find((section) => section.startsWith('Backup and restore'));
const [BACK_UP, RESTORE] = [...SECTION.matchAll(/```sh\n(.*?)```/gs)].map(([, commands]) => commands);

const STATE = `{ trades { nodes { id price quantity } } orders { nodes { id status filledQuantity } }
  orderBook(instrument: "JUL") { asks { levels { price quantity } } } }`;

test('the documented steps restore a venue that was lost, and it trades on', async () => {
  const [data, safe] = [await temporaryFolder(), await temporaryFolder()];
  const perform = (commands, DATA) =>
    execFileSync('sh', ['-ec', commands], { env: { PATH: process.env.PATH, DATA, BACKUP: join(safe, 'venue.tar') } });
  const buy = (venue, requestId) =>
    venue.as('alpha').must('placeOrder', order('BUY', 2, '80', { requestId }), 'order { id filledQuantity }');
  const lost = await (await new SpawnedVenue({ data }).start()).furnish();
  await lost.place('beta', 'SELL', 5, '80');
  const reply = await buy(lost, 'before');
  const state = await lost.operator.query(STATE);

  await lost.process.kill('SIGTERM');
  perform(BACK_UP, data);
  await rm(data, { recursive: true });
  perform(RESTORE, join(safe, 'restored'));

  const restored = await new SpawnedVenue({ data: join(safe, 'restored') }).start();
  restored.tokens = lost.tokens;
  expect(await buy(restored, 'before')).toEqual(reply);
  expect(await restored.operator.query(STATE)).toEqual(state);
  expect(await buy(restored, 'after')).toEqual({ order: { id: '3', filledQuantity: 2 } });
  await expectWholeTrades(restored.operator);
});
