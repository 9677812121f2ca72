import { createHash } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, codesOf } from '../support/clients.js';
import { query } from '../support/postgres.js';
import { Kontor, SpawnedVenue, temporaryFolder } from '../support/spawned-venue.js';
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

test('§ 19(1) without --clock, phases change and the opening auction fires by themselves', async () => {
  const file = join(await temporaryFolder(), 'shift');
  const instant = (time) => new Date(`2027-06-01T${time}:00+02:00`);
  let shift;
  function setClock(to) {
    shift = to - Date.now();
    writeFileSync(`${file}.next`, String(shift));
    renameSync(`${file}.next`, file);
  }
  setClock(instant('07:45'));
  const NODE_OPTIONS = `--import=${new URL('shifted-clock.js', import.meta.url)}`;
  const settings = { NODE_OPTIONS, CLOCK_SHIFT_FILE: file };
  const venue = new SpawnedVenue({ databaseUrl: await temporaryDatabase(), settings });
  venue.args = ['serve', '--port', '0'];
  await (await venue.start()).furnish();
  await venue.trade('alpha', 'beta', 5, '80');
  const socket = await venue.operator.connect();
  const phases = await socket.subscribe('phaseChanges(instrument: "JUL") { phase at }');
  const trades = await socket.subscribe('trades { kind quantity price executedAt }');

  // No request is sent from here on.
  const day = Object.entries({ TRADING: '08:00', POST_TRADING: '18:00', CLOSED: '18:30' });
  for (const [index, [phase, time]] of day.entries()) {
    setClock(instant(time) - 300);
    expect((await phases.take(index + 1))[index]).toEqual({ phase, at: instant(time).toISOString() });
    expect(Date.now() + shift).toBeGreaterThanOrEqual(instant(time).getTime());
  }
  const executedAt = instant('08:00').toISOString();
  expect(await trades.take(1)).toEqual([{ kind: 'CALL_AUCTION', quantity: 5, price: '80', executedAt }]);
});

test('--version prints that of the package', async () => {
  const kontor = new Kontor(['--version']);
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  expect([await kontor.exited, kontor.stdout]).toEqual([0, `${version}\n`]);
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

  test('a DATABASE_URL without its password gives one clear line', async () => {
    const url = Object.assign(new URL(venue.databaseUrl), { password: '' });
    expect(await complaintAbout([], { DATABASE_URL: url.href })).toContain('asks for a password');
  });

  test('a Postgres that is too old gives one clear line, before anything is written', async () => {
    const DATABASE_URL = await temporaryDatabase();
    await query(
      DATABASE_URL,
      `CREATE FUNCTION public.current_setting(text) RETURNS text RETURN '140011';
       ALTER DATABASE ${new URL(DATABASE_URL).pathname.slice(1)} SET search_path = public, pg_catalog`,
    );
    expect(await complaintAbout([], { DATABASE_URL })).toContain('It is Postgres 14; use 15 or later.');
    expect(await query(DATABASE_URL, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  });

  test('a --data that cannot be a folder gives one clear line', async () => {
    expect(await complaintAbout(['--data', process.execPath], { DATABASE_URL: '' })).toContain('as --data');
  });

  test('an unknown flag gives one clear line, without its value', async () => {
    expect(await complaintAbout(['--token=secret'])).toBe("kontor: unknown option '--token'\n");
  });

  test('bad settings are all named in one line, without their values', async () => {
    const settings = {
      DATABASE_URL: 'secret',
      KONTOR_REPLICA_URL: 'postgres://localhost:1/secret@127.0.0.1/kontor',
      KONTOR_OPERATOR_TOKEN: 'secret',
      KONTOR_RATE_LIMIT: '-1',
      KONTOR_LOG_LEVEL: 'loud',
    };
    const complaint = await complaintAbout(['--port', '65536', '--clock', 'noon', '--host', ''], settings);
    for (const name of [...Object.keys(settings), '--port', '--clock', '--host'])
      expect(complaint).toContain(`${name} must`);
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
