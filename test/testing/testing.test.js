import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { RequestError, startVenue } from '../../src/testing/index.ts';
import { runProgram } from '../memory/program.js';
import { defer } from '../support/cleanup.js';
import { temporaryFolder } from '../support/spawned-venue.js';
import { until } from '../support/until.js';

const FILE = `
members: [{ id: BANK, name: Bank, roles: [PARTICIPANT, CLEARING_MEMBER] }]
cashLimits: [{ holder: MEMBER, member: BANK, scope: DERIVATIVES, amount: 1000 }]
`;
const USERS = 'users: [{ id: risk, role: RISK_MANAGER, member: BANK }]';

const processes = (...filter) =>
  execFileSync('ps', ['-ww', '-A', '-o', 'pid=,ppid=,command='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => /(\d+) +(\d+) (.*)/.exec(line) ?? [])
    .filter(([, , , command]) => filter.every((text) => command?.includes(text)))
    .map(([, pid, parent, command]) => ({ pid: Number(pid), parent: Number(parent), command }));

/** The processes of this test's venues, each with its folder. */
const venueProcesses = () =>
  processes('venue-process.js ')
    .filter(({ parent }) => parent === process.pid)
    .map(({ pid, command }) => ({ pid, folder: command.split('venue-process.js ')[1] }));

async function start(options) {
  const venue = await startVenue(options);
  defer(venue.stop);
  return venue;
}

test('venues run side by side, and stop() leaves nothing, even of one that was killed', async () => {
  const [furnished, bare] = await Promise.all([start({ venueFile: FILE + USERS }), start({ clock: 'real' })]);
  expect([furnished, bare].map(({ tokens }) => [...tokens.keys()])).toEqual([['operator', 'risk'], ['operator']]);
  expect(await furnished.send('risk', '{ clock { now simulated } limits { cashLimits { amount } } }')).toEqual({
    clock: { now: '2027-06-01T08:00:00.000Z', simulated: true },
    limits: { cashLimits: [{ amount: '1000' }] },
  });
  expect(await bare.send('operator', '{ clock { simulated } members { nodes { id } } }')).toEqual({
    clock: { simulated: false },
    members: { nodes: [] },
  });

  const status = '{ surveillanceStatus { backlog } }';
  await until(async () => (await furnished.send('operator', status)).surveillanceStatus.backlog === 0);
  const refusal = await furnished.send('risk', status).catch((error) => error);
  expect([refusal instanceof RequestError, refusal.code]).toEqual([true, 'FORBIDDEN']);
  await expect(bare.send('risk', status)).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });

  const running = venueProcesses();
  expect(running.map(({ folder }) => processes(folder).length)).toEqual([2, 2]);
  process.kill(running[0].pid, 'SIGKILL');
  await Promise.all([furnished.stop(), bare.stop(), bare.stop()]);
  for (const { folder } of running) expect([existsSync(folder), processes(folder)]).toEqual([false, []]);
});

test('a start that fails says why, and leaves no process', async () => {
  await expect(startVenue({ file: FILE })).rejects.toThrow('not file');
  await expect(startVenue({ venueFile: FILE })).rejects.toThrow('needs a RISK_MANAGER of BANK');
  expect(venueProcesses()).toEqual([]);
});

test("the caller's signals and environment stay its own, and its death ends the venue", async () => {
  const TMPDIR = await temporaryFolder();
  const program = `
    const state = () => JSON.stringify([process.env, process.eventNames()]);
    const before = state();
    await (await import('kontor/testing')).startVenue();
    process.stdout.write(String(state() === before), () => process.kill(process.pid, 'SIGKILL'));`;
  expect(await runProgram(program, { TMPDIR })).toEqual({ stdout: 'true', stderr: '', status: 'SIGKILL' });
  await until(() => processes(TMPDIR).length === 0);
  expect(readdirSync(TMPDIR)).toEqual([]);
});
