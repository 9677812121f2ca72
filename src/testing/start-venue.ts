import { fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RequestError } from '../memory/request-error.ts';
import { startEmbeddedPostgres } from '../store/embedded/postgres.ts';
import type { Brief, Report } from './messages.ts';

export interface VenueOptions {
  /** The text of a venue file. Left out: the venue has the user `operator`, and nothing else. */
  readonly venueFile?: string | undefined;
  /** Where the simulated clock starts, or 'real'. Left out: '2027-06-01T10:00:00+02:00', a Tuesday. */
  readonly clock?: string | undefined;
}

export interface TestVenue {
  /** Of /graphql, for HTTP and graphql-ws. */
  readonly url: string;
  /** By user: `operator`, and those of the venue file. Add a user's that you create later, to `send` as that user. */
  readonly tokens: Map<string, string>;
  /** Sends GraphQL as a user and returns its `data`. If the reply has errors, it throws the first as a RequestError. */
  readonly send: <Data = unknown>(user: string, query: string, variables?: object) => Promise<Data>;
  /** Ends the venue's processes and removes its folder. It may be called again. */
  readonly stop: () => Promise<void>;
}

const USUAL_CLOCK = '2027-06-01T10:00:00+02:00';
/** The same from src and from dist. */
const PROGRAM = fileURLToPath(new URL('../../dist/testing/venue-process.js', import.meta.url));

/**
 * Starts a throwaway venue. It has a process of its own, so it shares no signal, setting, timer or output with the
 * caller's, and can clear up after itself however that one ends.
 */
export async function startVenue(options: VenueOptions = {}): Promise<TestVenue> {
  const brief = briefOf(options);
  const folder = await mkdtemp(join(resolve(tmpdir()), 'kontor-venue-'));
  const child = fork(PROGRAM, [folder], {
    env: { PATH: process.env.PATH, NODE_ENV: 'production' },
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    // Ctrl-C is for the caller to handle.
    detached: true,
  });
  let complaint = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (complaint += text));
  child.on('error', ({ message }) => (complaint += message));
  const ended = new Promise((done) => child.once('close', done));

  let stopped: Promise<void> | undefined;
  const stop = (): Promise<void> =>
    (stopped ??= (async () => {
      child.kill('SIGTERM');
      await ended;
      await removeRemains(folder);
    })());

  const report = await new Promise<Report>((done) => {
    child.once('message', (message) => done(message as Report)).send(brief);
    void ended.then(() => done({ failure: complaint.trim() || 'Its process has ended.' }));
  });
  if ('failure' in report) {
    await stop();
    throw new Error(`The venue did not start: ${report.failure}`);
  }
  const { url } = report;
  const tokens = new Map(Object.entries(report.tokens));
  return { url, tokens, stop, send: (user, query, variables) => send(url, tokens, user, { query, variables }) };
}

function briefOf({ venueFile, clock = USUAL_CLOCK, ...others }: VenueOptions): Brief {
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw new TypeError(`startVenue takes venueFile and clock, not ${unknown}.`);
  if (!['string', 'undefined'].includes(typeof venueFile)) throw new TypeError('venueFile must be a string.');
  return { venueFile, clock: clock === 'real' ? undefined : clock };
}

/** Only a process that was killed leaves its folder, and then its Postgres too. A start on that folder stops it. */
async function removeRemains(folder: string): Promise<void> {
  if (existsSync(join(folder, 'postgres'))) await (await startEmbeddedPostgres(folder)).stop();
  await rm(folder, { recursive: true, force: true });
}

interface GraphQLReply<Data> {
  readonly data: Data;
  readonly errors?: readonly { readonly message: string; readonly extensions?: { readonly code?: string } }[];
}

async function send<Data>(url: string, tokens: Map<string, string>, user: string, request: object): Promise<Data> {
  const token = tokens.get(user);
  if (token === undefined) throw new RequestError('UNAUTHENTICATED', `tokens has none for the user ${user}.`);
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(request) });
  const { data, errors: [error] = [] } = (await response.json()) as GraphQLReply<Data>;
  if (error) throw new RequestError(error.extensions?.code ?? 'INTERNAL_SERVER_ERROR', error.message);
  return data;
}
