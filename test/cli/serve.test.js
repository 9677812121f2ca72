import { createHash } from 'node:crypto';
import { Client, codesOf } from '../support/clients.js';
import { Kontor, SpawnedVenue } from '../support/spawned-venue.js';
import { OPENING, OPERATOR_TOKEN, order, temporaryDatabase, times } from '../support/venue.js';

const ME = '{ me { id } }';

test("a generated operator's token is printed once, and holds until a setting replaces it", async () => {
  const venue = new SpawnedVenue({ databaseUrl: await temporaryDatabase(), settings: { KONTOR_OPERATOR_TOKEN: '' } });
  await venue.start();
  const [token] = await venue.process.printed(/kontor_[\w-]{43}/);
  const generated = new Client(venue, token);
  expect(await venue.process.kill('SIGINT')).toBe(0);
  expect(venue.process.stdout).not.toContain(token);

  await venue.start();
  expect(await generated.get('me { role }')).toEqual({ role: 'SUPERVISION' });
  await venue.process.kill('SIGTERM');
  expect(venue.process.stderr).toBe('');

  venue.settings = { ...venue.settings, KONTOR_OPERATOR_TOKEN: OPERATOR_TOKEN, KONTOR_RATE_LIMIT: '1' };
  await venue.start();
  expect(codesOf(await generated.send(ME))).toEqual(['UNAUTHENTICATED']);
  const socket = await venue.operator.connect();
  const replies = await Promise.all(times(5, () => socket.send(ME)));
  expect([replies[0], replies[4]].map(codesOf)).toEqual([[], ['RATE_LIMITED']]);
});

describe('beside a running venue', () => {
  let venue;
  beforeAll(async () => {
    venue = new SpawnedVenue({ databaseUrl: await temporaryDatabase(), settings: { KONTOR_LOG_LEVEL: 'debug' } });
    await (await venue.start()).furnish();
  });

  /** The one line with which `kontor serve` gives up. */
  async function complaintAbout(args, settings) {
    const kontor = new Kontor(['serve', '--port', '0', ...args], { DATABASE_URL: venue.databaseUrl, ...settings });
    expect(await kontor.exited).toBe(1);
    expect(kontor.stderr).toMatch(/^kontor: .+\n$/);
    return kontor.stderr;
  }

  test('a busy port gives one clear line', async () => {
    const { port } = new URL(venue.url);
    expect(await complaintAbout(['--port', port, '--clock', OPENING])).toMatch(new RegExp(`in use.*${port}`));
  });

  test('the other kind of clock gives one clear line', async () => {
    expect(await complaintAbout([])).toContain('start it with --clock');
  });

  test('a wrong DATABASE_URL gives one clear line, without the password', async () => {
    const url = Object.assign(new URL(venue.databaseUrl), { password: 'wrong-secret' });
    const complaint = await complaintAbout([], { DATABASE_URL: url.href });
    expect(complaint).toMatch(/database.*password authentication failed/);
    expect(complaint).not.toContain('wrong-secret');
  });

  test('bad settings are all named in one line, without their values', async () => {
    const settings = {
      DATABASE_URL: 'secret',
      KONTOR_OPERATOR_TOKEN: 'secret',
      KONTOR_RATE_LIMIT: '-1',
      KONTOR_LOG_LEVEL: 'loud',
    };
    const complaint = await complaintAbout(['--port', '65536', '--clock', 'noon'], settings);
    for (const name of [...Object.keys(settings), '--port', '--clock']) expect(complaint).toContain(`${name} must`);
    expect(complaint).not.toContain('secret');
  });

  test('the log is JSON, and neither it nor the metrics hold a secret, even after failures', async () => {
    await venue.sql('ALTER TABLE credentials ADD CHECK (false) NOT VALID; ALTER TABLE trades RENAME TO gone');
    const { rejection } = await venue.operator.mutate('rotateToken', { user: 'alpha' });
    const { errors } = await venue.as('alpha').send('{ trades { nodes { id } } }');
    await new Client(venue, 'kontor_mistyped').attempt('placeOrder', order('BUY', 1, '80'));
    expect([rejection.code, errors[0].message]).toEqual(['INTERNAL_ERROR', 'Internal error.']);
    const metrics = (await venue.fetch('/metrics')).text;
    await venue.process.kill('SIGTERM');

    const { stdout, stderr } = venue.process;
    const lines = stdout.trim().split('\n');
    expect(lines.map((line) => JSON.parse(line).err?.message)).toContainEqual(expect.stringContaining('credentials'));
    const tokens = [...venue.tokens.values()];
    const hashes = tokens.map((token) => createHash('sha256').update(token).digest('hex'));
    const secrets = [...tokens, ...hashes, 'kontor_mistyped', new URL(venue.databaseUrl).password];
    expect(secrets.filter((secret) => (stdout + stderr + metrics).includes(secret))).toEqual([]);
    expect(stdout).not.toMatch(/[0-9a-f]{60}/);
  });
});
