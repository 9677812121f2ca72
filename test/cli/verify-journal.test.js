import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { startVenue } from '../support/local-venue.js';
import { Kontor, SpawnedVenue, temporaryFolder } from '../support/spawned-venue.js';

async function verify(args, settings) {
  const run = new Kontor(['verify', 'journal', ...args], settings);
  return { code: await run.exited, stdout: run.stdout, stderr: run.stderr };
}

const failure = (message, stdout = '') => ({ code: 1, stdout, stderr: expect.stringContaining(message) });

test('verify reads a data folder while its venue runs, and finds the head of then once it has stopped', async () => {
  const data = await temporaryFolder();
  const venue = await new SpawnedVenue({ data }).start();
  await venue.operator.must('publishNotice', { text: 'Open.' });
  const running = await verify(['--data', data]);
  expect(running).toMatchObject({ code: 0, stderr: '' });
  const [head, position, hash] = /Head: position (\d+), hash ([\da-f]{64})\n$/.exec(running.stdout);
  await venue.operator.must('advanceClock', { to: '2027-06-01T10:00:00Z' });
  await venue.process.kill('SIGTERM');

  const stopped = await verify(['--data', data, '--hash', hash.toUpperCase()]);
  expect(stopped).toMatchObject({ code: 0, stderr: '' });
  expect(stopped.stdout).toContain(`The kept hash is in the chain, at position ${position}.`);
  expect(stopped.stdout).not.toContain(head);
  expect(await readdir(join(data, 'postgres', 'data'))).not.toContain('postmaster.pid');
});

test('verify fails on a tampered DATABASE_URL, and prints its findings and no head', async () => {
  const venue = await startVenue();
  await venue.trade('alpha', 'beta', 1, '80');
  const [{ position }] = await venue.sql('UPDATE trades SET price = 81 RETURNING position');
  expect(await verify([], { DATABASE_URL: venue.databaseUrl })).toEqual(
    failure(
      'not as the exchange wrote them',
      `The trade 1 differs from the journal at position ${position} in price.\n`,
    ),
  );
});

test('verify refuses a malformed hash, and founds no venue in an empty folder', async () => {
  const data = await temporaryFolder();
  expect(await verify(['--data', data, '--hash', 'abc'])).toEqual(failure('--hash must be 64 hex digits'));
  expect(await verify(['--data', data])).toEqual(failure(`There is no venue in ${data}`));
  expect(await readdir(data)).toEqual([]);
});
